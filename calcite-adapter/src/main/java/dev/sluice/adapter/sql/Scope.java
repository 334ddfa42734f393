package dev.sluice.adapter.sql;

import dev.sluice.adapter.parser.SqlError;
import dev.sluice.adapter.parser.Suggestions;
import dev.sluice.runtime.error.ErrorCode;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rex.RexCorrelVariable;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * The columns that the expressions of one operator can name: those of its input, then those of the
 * enclosing queries. A sub-query reads this input through a correlation variable, which the
 * operator must then declare.
 */
final class Scope {
  private final From from;
  private final @Nullable Grouping grouping;
  private final @Nullable Scope outer;
  private @Nullable RexCorrelVariable variable;

  /** With a grouping, the operator's input is the groups, and only their keys can be named. */
  Scope(From from, @Nullable Grouping grouping, @Nullable Scope outer) {
    this.from = from;
    this.grouping = grouping;
    this.outer = outer;
  }

  From from() {
    return from;
  }

  @Nullable Grouping grouping() {
    return grouping;
  }

  /** The variable that sub-queries have used so far, if they have. */
  Set<CorrelationId> variables() {
    return variable == null ? Set.of() : Set.of(variable.id);
  }

  /** The column of the nearest enclosing query that has one of this name. */
  @Nullable RexNode findOuter(SqlIdentifier name) {
    String table = From.qualifier(name);
    Scope scope = this;
    // A table hides every outer one of its name.
    while (scope.outer != null && (table == null || scope.from.star(table).isEmpty())) {
      scope = scope.outer;
      From.Column column = scope.from.find(name);
      if (column != null) {
        Grouping groups = scope.grouping;
        return scope.correlated(groups == null ? column.index() : groups.key(column, name));
      }
    }
    return null;
  }

  /** The value of an aggregate call, if an enclosing query computes it. */
  @Nullable RexNode findOuterAggregate(SqlNode call) {
    for (Scope scope = outer; scope != null; scope = scope.outer) {
      Integer column = scope.grouping == null ? null : scope.grouping.columnOf(call);
      if (column != null) {
        return scope.correlated(column);
      }
    }
    return null;
  }

  /** A column of the operator's input, as a sub-query sees it. */
  RexNode correlated(int index) {
    RelNode input = grouping == null ? from.rel() : grouping.rows().rel();
    RelOptCluster cluster = input.getCluster();
    if (variable == null) {
      variable =
          (RexCorrelVariable)
              cluster.getRexBuilder().makeCorrel(input.getRowType(), cluster.createCorrel());
    }
    return cluster.getRexBuilder().makeFieldAccess(variable, index);
  }

  /** The error for a name, or a {@code table.*}, that stands for nothing. */
  SqlError unknown(SqlIdentifier name) {
    String table = From.qualifier(name);
    Set<String> tables = new HashSet<>();
    Set<String> columns = new HashSet<>();
    for (Scope scope = this; scope != null; scope = scope.outer) {
      scope.from.columns().stream()
          .map(From.Column::table)
          .filter(Objects::nonNull)
          .forEach(tables::add);
      scope.from.star(table).forEach(column -> columns.add(column.name()));
    }
    if (table != null && (columns.isEmpty() || name.isStar())) {
      return SqlError.at(
          name,
          ErrorCode.UNKNOWN_TABLE,
          "There is no table or alias " + table + " here" + Suggestions.didYouMean(table, tables));
    }
    String hint = Suggestions.didYouMean(Util.last(name.names), columns);
    if (hint.isEmpty() && table == null && name.getParserPosition().isQuoted()) {
      hint = ". Double quotes make a name; text goes in single quotes";
    }
    return SqlError.at(
        name, ErrorCode.UNKNOWN_COLUMN, "Unknown column " + String.join(".", name.names) + hint);
  }
}
