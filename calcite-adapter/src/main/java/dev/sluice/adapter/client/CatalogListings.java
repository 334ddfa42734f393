package dev.sluice.adapter.client;

import com.google.re2j.Pattern;
import dev.sluice.adapter.session.Cancellation;
import dev.sluice.adapter.session.NamedRelation;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import java.sql.DatabaseMetaData;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The catalog in the shapes that JDBC prescribes. Tables belong to no schema and no catalog, so a
 * question about a named one has no answers.
 */
public record CatalogListings(Backend backend, Cancellation cancellation) {
  /** The keywords beyond those of SQL:2003. */
  public static final String KEYWORDS = "ANALYZE,COPY,EXPLAIN,ILIKE,LIMIT,OFFSET,QUALIFY,SHOW";

  /** The failures that are not about the table in hand. */
  private static final Set<ErrorCode> STOPS =
      Set.of(ErrorCode.CANNOT_CONNECT, ErrorCode.CANCELLED, ErrorCode.TIMEOUT);

  /** The catalog, schema and name that a client asks for; the last two are LIKE patterns. */
  public record Scope(@Nullable String catalog, @Nullable String schema, @Nullable String name) {
    Predicate<String> names() {
      boolean ours = (catalog == null || catalog.isEmpty()) && like(schema).test("");
      return ours ? like(name) : any -> false;
    }
  }

  public Listing tables(Scope scope, @Nullable List<String> types) {
    List<@Nullable Object[]> rows = new ArrayList<>();
    for (String type : List.of("TABLE", "VIEW")) {
      if (types == null || types.stream().anyMatch(type::equalsIgnoreCase)) {
        for (NamedRelation relation : relations(scope)) {
          if ((relation.kind() == NamedRelation.Kind.VIEW) == type.equals("VIEW")) {
            rows.add(row(null, null, relation.name(), type));
          }
        }
      }
    }
    return Listing.of(
        """
        TABLE_CAT TABLE_SCHEM TABLE_NAME TABLE_TYPE REMARKS TYPE_CAT TYPE_SCHEM TYPE_NAME
        SELF_REFERENCING_COL_NAME REF_GENERATION""",
        rows);
  }

  public Listing columns(Scope scope, @Nullable String columnPattern) {
    Predicate<String> wanted = like(columnPattern);
    List<NamedRelation> relations = relations(scope);
    List<@Nullable Object[]> rows = new ArrayList<>();
    for (NamedRelation relation : relations) {
      List<Field> fields = fields(relation, relations.size() == 1);
      for (int c = 0; c < fields.size(); c++) {
        if (wanted.test(fields.get(c).name())) {
          rows.add(column(relation, fields.get(c), c + 1));
        }
      }
    }
    return Listing.of(
        """
        TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME DATA_TYPE:INTEGER TYPE_NAME COLUMN_SIZE:INTEGER
        BUFFER_LENGTH:INTEGER DECIMAL_DIGITS:INTEGER NUM_PREC_RADIX:INTEGER NULLABLE:INTEGER REMARKS
        COLUMN_DEF SQL_DATA_TYPE:INTEGER SQL_DATETIME_SUB:INTEGER CHAR_OCTET_LENGTH:INTEGER
        ORDINAL_POSITION:INTEGER IS_NULLABLE SCOPE_CATALOG SCOPE_SCHEMA SCOPE_TABLE
        SOURCE_DATA_TYPE:SMALLINT IS_AUTOINCREMENT IS_GENERATEDCOLUMN""",
        rows);
  }

  public Listing functions(Scope scope) {
    List<@Nullable Object[]> rows = new ArrayList<>();
    for (String name : backend.functions().stream().filter(scope.names()).sorted().toList()) {
      rows.add(row(null, null, name, null, DatabaseMetaData.functionResultUnknown, name));
    }
    return Listing.of(
        "FUNCTION_CAT FUNCTION_SCHEM FUNCTION_NAME REMARKS FUNCTION_TYPE:SMALLINT SPECIFIC_NAME",
        rows);
  }

  public static Listing types() {
    List<@Nullable Object[]> rows = new ArrayList<>();
    Arrays.stream(Type.Kind.values())
        // SQL has one name for this and for INTERVAL_DAY_TIME.
        .filter(kind -> kind != Type.Kind.INTERVAL_MICROS)
        .map(
            kind ->
                kind == Type.Kind.DECIMAL
                    ? Type.decimal(Decimals.MAX_PRECISION, Decimals.MAX_PRECISION)
                    : new Type(kind, 0, 0))
        .sorted(Comparator.comparing(type -> JdbcType.of(type).code()))
        .forEach(type -> rows.add(type(type)));
    return Listing.of(
        """
        TYPE_NAME DATA_TYPE:INTEGER PRECISION:INTEGER LITERAL_PREFIX LITERAL_SUFFIX CREATE_PARAMS
        NULLABLE:SMALLINT CASE_SENSITIVE:BOOLEAN SEARCHABLE:SMALLINT UNSIGNED_ATTRIBUTE:BOOLEAN
        FIXED_PREC_SCALE:BOOLEAN AUTO_INCREMENT:BOOLEAN LOCAL_TYPE_NAME MINIMUM_SCALE:SMALLINT
        MAXIMUM_SCALE:SMALLINT SQL_DATA_TYPE:INTEGER SQL_DATETIME_SUB:INTEGER NUM_PREC_RADIX:INTEGER""",
        rows);
  }

  public static Listing tableTypes() {
    return Listing.of("TABLE_TYPE", List.of(row("TABLE"), row("VIEW")));
  }

  public static Listing schemas() {
    return Listing.empty("TABLE_SCHEM TABLE_CATALOG");
  }

  public static Listing catalogs() {
    return Listing.empty("TABLE_CAT");
  }

  private List<NamedRelation> relations(Scope scope) {
    Predicate<String> wanted = scope.names();
    return backend.relations(cancellation).stream()
        .filter(relation -> wanted.test(relation.name()))
        .sorted(Comparator.comparing(NamedRelation::name, String.CASE_INSENSITIVE_ORDER))
        .toList();
  }

  /** A damaged file is an error only to one who asks for it alone; it must not hide the others. */
  private List<Field> fields(NamedRelation relation, boolean alone) {
    try {
      return backend.columns(relation.name(), cancellation);
    } catch (SluiceException e) {
      if (alone || STOPS.contains(e.code())) {
        throw e;
      }
      return List.of();
    }
  }

  private static @Nullable Object[] column(NamedRelation relation, Field field, int position) {
    JdbcType type = JdbcType.of(field.type());
    Integer radix = type.isNumber() ? 10 : null;
    Integer octets = field.type().isText() ? type.precision() : null;
    return row(
        null,
        null,
        relation.name(),
        field.name(),
        type.code(),
        type.name(),
        type.precision(),
        null,
        type.scale(),
        radix,
        DatabaseMetaData.columnNullable,
        null,
        null,
        null,
        null,
        octets,
        position,
        "YES",
        null,
        null,
        null,
        null,
        "NO",
        "NO");
  }

  private static @Nullable Object[] type(Type type) {
    JdbcType jdbc = JdbcType.of(type);
    String prefix =
        switch (type.kind()) {
          case VARCHAR -> "'";
          case VARBINARY -> "X'";
          case DATE, TIME, TIMESTAMP, TIMESTAMP_TZ -> jdbc.name() + " '";
          default -> null;
        };
    boolean decimal = type.kind() == Type.Kind.DECIMAL;
    return row(
        jdbc.name(),
        jdbc.code(),
        jdbc.precision(),
        prefix,
        prefix == null ? null : "'",
        decimal ? "precision,scale" : null,
        DatabaseMetaData.typeNullable,
        type.isText(),
        DatabaseMetaData.typeSearchable,
        false,
        decimal,
        false,
        null,
        0,
        jdbc.scale(),
        null,
        null,
        10);
  }

  private static @Nullable Object[] row(@Nullable Object... values) {
    return values;
  }

  /** Matches names as a JDBC pattern does, ignoring case; null matches all. */
  private static Predicate<String> like(@Nullable String pattern) {
    if (pattern == null) {
      return any -> true;
    }
    StringBuilder regex = new StringBuilder("(?is)");
    int[] characters = pattern.codePoints().toArray();
    for (int i = 0; i < characters.length; i++) {
      int c = characters[i];
      if (c == '%' || c == '_') {
        regex.append(c == '%' ? ".*" : ".");
      } else {
        boolean escape = c == '\\' && i + 1 < characters.length;
        regex.append(Pattern.quote(Character.toString(escape ? characters[++i] : c)));
      }
    }
    return Pattern.compile(regex.toString())::matches;
  }
}
