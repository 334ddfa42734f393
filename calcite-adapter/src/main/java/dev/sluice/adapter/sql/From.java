package dev.sluice.adapter.sql;

import dev.sluice.adapter.parser.SqlError;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a FROM clause or of a part of it, and the names by which its columns are found.
 *
 * @param byName the columns by their name in any case, filled at the first look-up
 */
record From(RelNode rel, List<Column> columns, Map<String, List<Column>> byName) {
  From(RelNode rel, List<Column> columns) {
    this(rel, columns, new TreeMap<>(String.CASE_INSENSITIVE_ORDER));
  }

  /**
   * One name for a column.
   *
   * @param table null for the merged column of USING, and in a sub-query without an alias
   * @param index its position in the rows
   * @param merged whether USING has replaced it, so that it is found only with its table's name
   */
  record Column(@Nullable String table, String name, int index, boolean merged) {
    Column shifted(int by) {
      return new Column(table, name, index + by, merged);
    }

    Column asMerged() {
      return new Column(table, name, index, true);
    }

    boolean belongsTo(@Nullable String qualifier) {
      return qualifier == null ? !merged : qualifier.equalsIgnoreCase(table);
    }
  }

  static From of(Rows rows, @Nullable String table) {
    return new From(
        rows.rel(),
        IntStream.range(0, rows.width())
            .mapToObj(c -> new Column(table, rows.names().get(c), c, false))
            .toList());
  }

  int width() {
    return rel.getRowType().getFieldCount();
  }

  /** The columns of {@code table.*}, or without a table, of {@code *}. */
  List<Column> star(@Nullable String table) {
    return columns.stream().filter(column -> column.belongsTo(table)).toList();
  }

  /** All the columns of the plan, merged ones too. */
  Rows rows() {
    return new Rows(rel, rel.getRowType().getFieldNames());
  }

  /** The column that a name stands for, if any. Case counts only where it tells two apart. */
  @Nullable Column find(SqlIdentifier name) {
    String table = qualifier(name);
    String wanted = Util.last(name.names);
    if (byName.isEmpty()) {
      columns.forEach(
          column -> byName.computeIfAbsent(column.name, key -> new ArrayList<>()).add(column));
    }
    List<Column> matches = new ArrayList<>();
    for (Column column : byName.getOrDefault(wanted, List.of())) {
      if (column.belongsTo(table)) {
        matches.add(column);
      }
    }
    if (matches.size() <= 1) {
      return matches.isEmpty() ? null : matches.get(0);
    }
    List<Column> exact = matches.stream().filter(column -> column.name.equals(wanted)).toList();
    List<String> tables =
        matches.stream().map(Column::table).filter(Objects::nonNull).distinct().toList();
    if (exact.size() == 1 && tables.size() <= 1) {
      return exact.get(0);
    }
    String choices =
        tables.stream()
            .map(t -> t + "." + wanted)
            .collect(Collectors.joining(" or ", "; write ", ""));
    throw SqlError.invalid(
        name, "The column name " + name + " is ambiguous" + (tables.size() > 1 ? choices : ""));
  }

  /** The table in {@code table.column} or {@code table.*}. */
  static @Nullable String qualifier(SqlIdentifier name) {
    return name.names.size() == 1 ? null : name.names.get(name.names.size() - 2);
  }
}
