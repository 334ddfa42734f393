package dev.sluice.adapter.parser;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlStarExclude;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * Spells out what may follow a table after FROM, PIVOT, UNPIVOT and TABLESAMPLE, as sub-queries.
 */
public final class Reshaping {
  private Reshaping() {}

  /**
   * {@code t PIVOT (sum(x) FOR k IN ('a'))} is {@code SELECT * EXCLUDE (x, k), sum(x) FILTER (WHERE
   * k = 'a') AS a FROM t GROUP BY ALL}. Aggregates and values may have aliases.
   */
  public static SqlNode pivot(
      SqlNode table, List<SqlNode> aggregates, SqlIdentifier key, List<SqlNode> values) {
    SqlParserPos pos = key.getParserPosition();
    Map<String, SqlNode> used = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    addColumns(key, used);
    aggregates.forEach(aggregate -> addColumns(unaliased(aggregate), used));
    List<SqlNode> items = new ArrayList<>(List.of(allBut(List.copyOf(used.values()), pos)));
    for (SqlNode value : values) {
      for (SqlNode aggregate : aggregates) {
        if (!(unaliased(aggregate) instanceof SqlCall call)) {
          throw SqlError.invalid(aggregate, "PIVOT takes aggregate functions");
        }
        SqlNode matches =
            Predicates.compare(SqlStdOperatorTable.IS_NOT_DISTINCT_FROM, key, unaliased(value));
        boolean plain = aggregates.size() == 1 && aggregate.getKind() != SqlKind.AS;
        String name = label(value) + (plain ? "" : "_" + label(aggregate));
        items.add(
            Nodes.as(
                Nodes.call(SqlStdOperatorTable.FILTER, pos, call, matches),
                new SqlIdentifier(name, pos)));
      }
    }
    SqlSelect select = Nodes.select(items, table);
    select.setGroupBy(SqlNodeList.of(Nodes.call(Syntax.GROUP_BY_ALL, pos)));
    return select;
  }

  /** {@code t UNPIVOT (v FOR k IN (a, b))} joins each row to {@code VALUES ('a', a), ('b', b)}. */
  public static SqlNode unpivot(
      SqlNode table,
      SqlIdentifier value,
      SqlIdentifier key,
      List<SqlNode> columns,
      boolean keepsNulls) {
    SqlParserPos pos = key.getParserPosition();
    Map<String, SqlNode> used = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    List<SqlNode> rows = new ArrayList<>();
    for (SqlNode column : columns) {
      addColumns(unaliased(column), used);
      rows.add(
          Nodes.call(
              SqlStdOperatorTable.ROW, pos, Nodes.text(label(column), pos), unaliased(column)));
    }
    SqlNode lateral =
        Nodes.call(
            SqlStdOperatorTable.LATERAL, pos, SqlStdOperatorTable.VALUES.createCall(pos, rows));
    SqlIdentifier alias = new SqlIdentifier("unpivot rows", pos);
    SqlSelect select =
        Nodes.select(
            List.of(allBut(List.copyOf(used.values()), pos)),
            Nodes.commaJoin(table, Nodes.tableAs(lateral, alias, List.of(key, value))));
    if (!keepsNulls) {
      select.setWhere(
          Nodes.call(SqlStdOperatorTable.IS_NOT_NULL, pos, alias.plus(value.getSimple(), pos)));
    }
    return select;
  }

  /** Keeps each row by chance, under the table's own name. SYSTEM may do the same as BERNOULLI. */
  public static SqlNode sample(SqlNode table, SqlNode percent) {
    SqlParserPos pos = percent.getParserPosition();
    SqlNode draw =
        Nodes.call(
            SqlStdOperatorTable.MULTIPLY,
            pos,
            Nodes.function("random", pos),
            Nodes.integer(100, pos));
    SqlSelect select = Nodes.selectAll(table);
    select.setWhere(Predicates.compare(SqlStdOperatorTable.LESS_THAN, draw, percent));
    SqlNode name = table.getKind() == SqlKind.AS ? ((SqlCall) table).operand(1) : table;
    return name instanceof SqlIdentifier known
        ? Nodes.tableAs(select, new SqlIdentifier(Util.last(known.names), pos), List.of())
        : select;
  }

  private static SqlNode allBut(List<SqlNode> columns, SqlParserPos pos) {
    return new SqlStarExclude(pos, SqlIdentifier.star(pos), new SqlNodeList(columns, pos));
  }

  private static void addColumns(@Nullable SqlNode node, Map<String, SqlNode> columns) {
    if (node instanceof SqlIdentifier name && !name.isStar()) {
      columns.put(Util.last(name.names), name);
    } else if (node != null) {
      Nodes.children(node).forEach(child -> addColumns(child, columns));
    }
  }

  private static SqlNode unaliased(SqlNode item) {
    return item.getKind() == SqlKind.AS ? ((SqlCall) item).operand(0) : item;
  }

  /** An item's alias, or else what it is written as. */
  private static String label(SqlNode item) {
    SqlNode named = item.getKind() == SqlKind.AS ? ((SqlCall) item).operand(1) : item;
    if (named instanceof SqlIdentifier name) {
      return Util.last(name.names);
    }
    if (named instanceof SqlLiteral literal) {
      return Objects.requireNonNullElse(literal.toValue(), "NULL");
    }
    throw SqlError.invalid(item, "This needs a name; give it one with AS");
  }
}
