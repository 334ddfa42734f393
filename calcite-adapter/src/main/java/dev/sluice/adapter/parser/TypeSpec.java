package dev.sluice.adapter.parser;

import dev.sluice.rules.catalog.SluiceTypes;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Type;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlTypeNameSpec;
import org.apache.calcite.sql.SqlWriter;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.util.Litmus;
import org.jspecify.annotations.Nullable;

/** A type as it is written, under any of the names that PostgreSQL, DuckDB and Trino give it. */
public final class TypeSpec extends SqlTypeNameSpec {
  /** What NUMERIC without a precision stands for when the value does not suggest a better one. */
  public static final Type WIDE_DECIMAL = Type.decimal(Decimals.MAX_PRECISION, 10);

  /** Timestamps keep microseconds. */
  public static final int SECOND_PLACES = 6;

  private static final Map<String, Type> NAMES = new HashMap<>();

  static {
    name(Type.BOOLEAN, "boolean bool");
    name(Type.TINYINT, "tinyint int1");
    name(Type.SMALLINT, "smallint int2 short");
    name(Type.INTEGER, "integer int int4 signed");
    name(Type.BIGINT, "bigint int8 long");
    name(Type.decimal(Decimals.MAX_PRECISION, 0), "hugeint int128");
    name(Type.REAL, "real float4");
    name(Type.DOUBLE, "double float float8");
    name(WIDE_DECIMAL, "decimal numeric dec");
    name(Type.VARCHAR, "varchar text string char character bpchar nvarchar json jsonb");
    name(Type.VARBINARY, "varbinary binary bytea blob");
    name(Type.DATE, "date");
    name(Type.TIME, "time");
    name(Type.TIMESTAMP, "timestamp datetime");
    name(Type.TIMESTAMP_TZ, "timestamptz");
    name(Type.INTERVAL, "interval");
  }

  private final Type type;
  private final List<Integer> arguments;

  TypeSpec(String name, Type type, List<Integer> arguments, SqlParserPos pos) {
    super(new SqlIdentifier(name, pos), pos);
    this.type = type;
    this.arguments = arguments;
  }

  private static void name(Type type, String names) {
    for (String name : names.split(" ")) {
      NAMES.put(name, type);
    }
  }

  /** The type with this name and these numbers in parentheses. */
  public static TypeSpec of(String written, List<Integer> arguments, SqlParserPos pos) {
    String name = written.toLowerCase(Locale.ROOT);
    Type type = NAMES.get(name);
    if (type == null) {
      throw SqlError.unsupported(
          "the type " + written + Suggestions.didYouMean(name, NAMES.keySet()), pos);
    }
    if (type == WIDE_DECIMAL && !arguments.isEmpty()) {
      try {
        type = Type.decimal(arguments.get(0), arguments.size() > 1 ? arguments.get(1) : 0);
      } catch (SluiceException e) {
        throw SqlError.at(pos, e.code(), e.getMessage() + "; a DECIMAL has 1 to 38 digits");
      }
    }
    return new TypeSpec(name, type, arguments, pos);
  }

  public Type type() {
    return type;
  }

  /** Whether this is NUMERIC without a precision, which keeps an exact number as it is. */
  public boolean isAnyDecimal() {
    return type == WIDE_DECIMAL;
  }

  /** The n of VARCHAR(n). */
  public @Nullable Integer maxLength() {
    return type.equals(Type.VARCHAR) && !arguments.isEmpty() ? arguments.get(0) : null;
  }

  /** The p of TIMESTAMP(p), if that is fewer places than are kept. */
  public @Nullable Integer secondPlaces() {
    boolean isTimestamp = type.equals(Type.TIMESTAMP) || type.equals(Type.TIMESTAMP_TZ);
    return isTimestamp && !arguments.isEmpty() && arguments.get(0) < SECOND_PLACES
        ? arguments.get(0)
        : null;
  }

  @Override
  public RelDataType deriveType(SqlValidator validator) {
    return SluiceTypes.toCalcite(type, validator.getTypeFactory());
  }

  @Override
  public void unparse(SqlWriter writer, int leftPrecedence, int rightPrecedence) {
    writer.keyword(type.toString());
  }

  @Override
  public boolean equalsDeep(SqlTypeNameSpec other, Litmus litmus) {
    return litmus.check(
        other instanceof TypeSpec that
            && type.equals(that.type)
            && arguments.equals(that.arguments),
        "{} != {}",
        this,
        other);
  }
}
