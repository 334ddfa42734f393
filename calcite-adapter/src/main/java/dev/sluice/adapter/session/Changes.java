package dev.sluice.adapter.session;

import dev.sluice.adapter.parser.Limits;
import dev.sluice.adapter.parser.ParsedStatement;
import dev.sluice.adapter.parser.SqlError;
import dev.sluice.adapter.parser.Suggestions;
import dev.sluice.adapter.sql.Binder;
import dev.sluice.adapter.sql.BoundQuery;
import dev.sluice.adapter.sql.Catalog;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.vector.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.apache.calcite.sql.SqlIdentifier;
import org.jspecify.annotations.Nullable;

/** The statements that change a session's tables and views. One that fails changes nothing. */
final class Changes {
  private final SessionState state;
  private final Schema schema;
  private final Execution execution;

  Changes(SessionState state, Execution execution) {
    this.state = state;
    this.schema = state.schema;
    this.execution = execution;
  }

  /** Runs any but INSERT, whose plan is cached, and says how many rows it wrote or deleted. */
  long apply(ParsedStatement.Change change) {
    if (change instanceof ParsedStatement.CreateTableAs create) {
      return mayCreate(create.name(), create.ifPresent()) ? createTable(create) : 0;
    }
    if (change instanceof ParsedStatement.Delete delete) {
      return delete(delete);
    }
    if (change instanceof ParsedStatement.CreateTable create) {
      if (mayCreate(create.name(), create.ifPresent())) {
        createTable(create);
      }
    } else if (change instanceof ParsedStatement.CreateView create) {
      if (mayCreate(create.name(), create.ifPresent())) {
        createView(create);
      }
    } else if (change instanceof ParsedStatement.CreateIndex create) {
      createIndex(create);
    } else {
      drop((ParsedStatement.Drop) change);
    }
    return 0;
  }

  BoundQuery bind(ParsedStatement.Insert insert, Binder binder) {
    List<Field> fields = table(insert.table()).rows().fields();
    boolean listed = !insert.columns().isEmpty();
    List<Integer> targets =
        listed
            ? positions(insert.columns(), fields)
            : IntStream.range(0, fields.size()).boxed().toList();
    return binder.bindRows(insert.query(), fields, targets, listed);
  }

  /** The in-memory table that a statement is to change. */
  StoredTable table(SqlIdentifier name) {
    String simple = Catalog.simpleName(name);
    Schema.Member member = schema.get(simple);
    if (member instanceof Schema.Stored stored) {
      return stored.table();
    }
    if (member == null && !execution.snapshot().hasFile(simple)) {
      throw unknown("table", name);
    }
    throw SqlError.at(
        name,
        ErrorCode.NOT_PERMITTED,
        simple + " is read-only; only a table from CREATE TABLE can be changed");
  }

  /** False if the name is taken and the statement says IF NOT EXISTS. */
  private boolean mayCreate(SqlIdentifier name, ParsedStatement.IfPresent ifPresent) {
    String simple = Catalog.simpleName(name);
    boolean isFile = schema.get(simple) == null && execution.snapshot().hasFile(simple);
    if (!isFile && (schema.get(simple) == null || ifPresent == ParsedStatement.IfPresent.REPLACE)) {
      return true;
    }
    if (ifPresent == ParsedStatement.IfPresent.KEEP) {
      return false;
    }
    throw SqlError.at(
        name,
        ErrorCode.ALREADY_EXISTS,
        simple + " already exists" + (isFile ? " as a file in the folder" : ""));
  }

  private void createView(ParsedStatement.CreateView create) {
    String name = Catalog.simpleName(create.name());
    if (!Objects.requireNonNull(execution.bindQueryOf(create)).parameters().isEmpty()) {
      throw SqlError.invalid(create.name(), "A view cannot have parameters");
    }
    Set<String> reads = execution.snapshot().usedNames();
    if (reads.contains(name.toLowerCase(Locale.ROOT))) {
      throw SqlError.invalid(create.name(), "The view " + name + " would refer to itself");
    }
    schema.put(
        name, new Schema.View(new Catalog.View(name, create.columnNames(), create.query()), reads));
  }

  private void createTable(ParsedStatement.CreateTable create) {
    List<Field> fields =
        create.columns().stream()
            .map(c -> new Field(c.name().getSimple(), c.type().type()))
            .toList();
    List<List<Integer>> keys =
        create.keys().stream().map(key -> positions(key.columns(), fields)).toList();
    StoredTable table = newTable(create.name(), fields);
    for (int c = 0; c < fields.size(); c++) {
      if (create.columns().get(c).notNull()) {
        table.constraints().addNotNull(c);
      }
    }
    for (int k = 0; k < keys.size(); k++) {
      table.constraints().addKey(null, keys.get(k));
      if (create.keys().get(k).primary()) {
        keys.get(k).forEach(table.constraints()::addNotNull);
      }
    }
    put(table);
  }

  private long createTable(ParsedStatement.CreateTableAs create) {
    PlanCache.Plan plan = execution.plan(create);
    StoredTable table = newTable(create.name(), plan.columns()).filled(execution.feed(plan));
    put(table);
    return table.rowCount();
  }

  private StoredTable newTable(SqlIdentifier name, List<Field> fields) {
    if (fields.isEmpty()) {
      throw SqlError.invalid(name, "A table needs at least one column");
    }
    if (fields.size() > Limits.MAX_COLUMNS) {
      throw Limits.exceeded("columns in one table", Limits.MAX_COLUMNS);
    }
    Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    for (Field field : fields) {
      if (!names.add(field.name())) {
        throw SqlError.invalid(name, "The table would have two columns named " + field.name());
      }
    }
    return new StoredTable(Catalog.simpleName(name), fields, state.engine());
  }

  private void put(StoredTable table) {
    schema.put(table.rows().name(), new Schema.Stored(table));
  }

  private long delete(ParsedStatement.Delete delete) {
    StoredTable table = table(delete.table());
    StoredTable remaining = table.copy(execution.feed(execution.plan(delete)), state.engine());
    long deleted = table.rowCount() - remaining.rowCount();
    put(remaining);
    return deleted;
  }

  private void createIndex(ParsedStatement.CreateIndex create) {
    String name = create.name().getSimple();
    StoredTable table = table(create.table());
    if (tableWithIndex(name) == null) {
      table.createIndex(name, positions(create.columns(), table.rows().fields()), create.unique());
    } else if (create.ifPresent() != ParsedStatement.IfPresent.KEEP) {
      throw SqlError.at(
          create.name(), ErrorCode.ALREADY_EXISTS, "The index " + name + " already exists");
    }
  }

  private @Nullable StoredTable tableWithIndex(String index) {
    return schema.storedTables().stream()
        .filter(table -> table.hasIndex(index))
        .findAny()
        .orElse(null);
  }

  private void drop(ParsedStatement.Drop drop) {
    String name = Catalog.simpleName(drop.name());
    boolean isIndex = drop.target() == ParsedStatement.Target.INDEX;
    StoredTable indexed = isIndex ? tableWithIndex(name) : null;
    Schema.Member member = isIndex ? null : schema.get(name);
    if (indexed != null) {
      indexed.dropIndex(name);
    } else if (member != null) {
      boolean isView = member instanceof Schema.View;
      if (isView != (drop.target() == ParsedStatement.Target.VIEW)) {
        throw SqlError.invalid(
            drop.name(),
            name + (isView ? " is a view; use DROP VIEW" : " is a table; use DROP TABLE"));
      }
      remove(name, drop.cascade());
    } else if (!isIndex && execution.snapshot().hasFile(name)) {
      throw SqlError.at(
          drop.name(),
          ErrorCode.NOT_PERMITTED,
          name + " is a file, and Sluice never deletes files");
    } else if (!drop.ifExists()) {
      throw unknown(drop.target().name().toLowerCase(Locale.ROOT), drop.name());
    }
  }

  private void remove(String name, boolean cascade) {
    schema.remove(name);
    if (cascade) {
      schema.viewsOn(name).forEach(view -> remove(view, true));
    }
  }

  private SqlError unknown(String kind, SqlIdentifier name) {
    String simple = Catalog.simpleName(name);
    return SqlError.at(
        name,
        ErrorCode.UNKNOWN_TABLE,
        "Unknown "
            + kind
            + " "
            + simple
            + Suggestions.didYouMean(simple, schema.members().keySet()));
  }

  private static List<Integer> positions(List<SqlIdentifier> columns, List<Field> fields) {
    List<String> names = fields.stream().map(Field::name).toList();
    List<Integer> positions = new ArrayList<>();
    for (SqlIdentifier column : columns) {
      String name = column.getSimple();
      int position =
          IntStream.range(0, names.size())
              .filter(c -> names.get(c).equalsIgnoreCase(name))
              .findFirst()
              .orElse(-1);
      if (position < 0) {
        throw SqlError.at(
            column,
            ErrorCode.UNKNOWN_COLUMN,
            "Unknown column " + name + Suggestions.didYouMean(name, names));
      }
      if (positions.contains(position)) {
        throw SqlError.invalid(column, "The column " + name + " is listed twice");
      }
      positions.add(position);
    }
    return positions;
  }
}
