package dev.sluice.runtime.table;

import dev.sluice.runtime.expr.Expr;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** What the planner can learn about tables. Answers come from the data and are remembered. */
public interface Statistics {
  /**
   * Estimates for one column.
   *
   * @param distinct how many different values there are, NULL aside
   * @param range certain bounds, if the type has them and they are known
   * @param frequent the share of all rows that each of the commonest values has, by its {@link
   *     Hashing#hash hash}; values that are no commoner than the rest are left out
   */
  record Column(
      double distinct, double nullShare, @Nullable ValueRange range, Map<Long, Double> frequent) {}

  long rowCount(Table table);

  /** May read the column, so ask only about those that matter to the plan. */
  Column column(Table table, int column);

  /** Whether it is certain, not just likely, that a column has no NULL. */
  default boolean neverNull(Table table, int column) {
    return false;
  }

  /** How many different combinations of values these columns have; NULL counts as a value. */
  double distinct(Table table, List<Integer> columns);

  /**
   * The share of rows that pass, measured on a sample; empty if it cannot be, as when the condition
   * has a parameter or fails. Column indexes are those of the table.
   */
  OptionalDouble selectivity(Table table, Expr condition);
}
