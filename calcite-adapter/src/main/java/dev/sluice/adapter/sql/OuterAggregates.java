package dev.sluice.adapter.sql;

import dev.sluice.adapter.parser.Nodes;
import dev.sluice.adapter.parser.TableCall;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * Finds the aggregate functions in sub-queries that belong to the query around them, because they
 * read only its columns, as in {@code HAVING EXISTS (SELECT 1 FROM b WHERE b.x > sum(a.x))}. The
 * sub-query is not bound yet, so only columns that are written with their table can be told apart.
 */
record OuterAggregates(From from, List<SqlCall> found) {

  /** Adds those in the sub-queries of an expression. */
  void collect(@Nullable SqlNode expression) {
    if (expression != null && expression.isA(SqlKind.QUERY)) {
      Set<String> shadowing = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
      addTables(expression, shadowing);
      collectInside(expression, shadowing);
    } else if (expression != null && !Aggregates.isCall(expression)) {
      Nodes.children(expression).forEach(this::collect);
    }
  }

  private void collectInside(@Nullable SqlNode node, Set<String> shadowing) {
    if (node == null || node.getKind() == SqlKind.OVER) {
      return;
    }
    if (!Aggregates.isCall(node)) {
      Nodes.children(node).forEach(child -> collectInside(child, shadowing));
      return;
    }
    List<SqlIdentifier> columns = names(node);
    if (!columns.isEmpty()
        && columns.stream()
            .map(From::qualifier)
            .allMatch(
                table ->
                    table != null && !shadowing.contains(table) && !from.star(table).isEmpty())) {
      found.add((SqlCall) node);
    }
  }

  /** Adds the names by which the tables anywhere inside a query are known. */
  private static void addTables(@Nullable SqlNode node, Set<String> tables) {
    if (node instanceof SqlSelect select) {
      addAliases(select.getFrom(), tables);
    }
    if (node != null) {
      Nodes.children(node).forEach(child -> addTables(child, tables));
    }
  }

  private static void addAliases(@Nullable SqlNode table, Set<String> tables) {
    if (table instanceof SqlJoin join) {
      addAliases(join.getLeft(), tables);
      addAliases(join.getRight(), tables);
    } else if (table instanceof SqlIdentifier name) {
      tables.add(name instanceof TableCall call ? call.alias() : Util.last(name.names));
    } else if (table instanceof SqlCall as && as.getKind() == SqlKind.AS) {
      addAliases(as.operand(1), tables);
    }
  }

  private static List<SqlIdentifier> names(@Nullable SqlNode node) {
    if (node instanceof SqlIdentifier name) {
      return List.of(name);
    }
    return node == null
        ? List.of()
        : Nodes.children(node).stream().flatMap(child -> names(child).stream()).toList();
  }
}
