package dev.sluice.runtime.plan;

import dev.sluice.runtime.vector.Type;
import java.util.List;

/**
 * An aggregate function over input columns.
 *
 * @param filter a BOOLEAN column that must be TRUE for a row to count, or -1
 * @param order the order in which rows count, for the functions that depend on one
 */
public record AggregateCall(
    Kind kind, List<Integer> arguments, int filter, List<SortKey> order, Type type) {
  /** The functions. There is no DISTINCT: the planner removes duplicates beforehand. */
  public enum Kind {
    /** Rows in which no argument is NULL. */
    COUNT,
    SUM,
    /** SUM, but 0 for no rows. */
    SUM_OR_ZERO,
    AVG,
    MIN,
    MAX,
    /** Some value that is not NULL, if there is one. */
    ANY_VALUE,
    /** The value of the only row; an error if there are more. */
    SINGLE_VALUE
  }
}
