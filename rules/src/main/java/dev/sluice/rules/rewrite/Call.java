package dev.sluice.rules.rewrite;

import java.util.List;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlKind;
import org.jspecify.annotations.Nullable;

/**
 * A call of an aggregate or window function.
 *
 * @param arguments columns and literals
 * @param filter a column that must be TRUE for a row to count
 * @param order WITHIN GROUP; the field indexes are columns
 */
record Call(
    SqlAggFunction function,
    List<RexNode> arguments,
    boolean distinct,
    boolean ignoreNulls,
    @Nullable RexInputRef filter,
    List<RelFieldCollation> order) {
  static Call of(SqlAggFunction function, RexNode... arguments) {
    return new Call(function, List.of(arguments), false, false, null, List.of());
  }

  Call withFilter(@Nullable RexInputRef filter) {
    return new Call(function, arguments, distinct, ignoreNulls, filter, order);
  }

  /** Whether no rows give 0, as with COUNT. The other functions give NULL. */
  boolean startsAtZero() {
    SqlKind kind = function.getKind();
    return kind == SqlKind.COUNT
        || kind == SqlKind.SUM0
        || kind == SqlKind.REGR_COUNT
        || function.getName().equals("COUNT_IF");
  }
}
