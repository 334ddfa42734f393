package dev.sluice.runtime.plan;

import dev.sluice.runtime.vector.Type;
import java.util.List;

/**
 * An aggregate function over input columns. A row counts only if none of its arguments is NULL.
 *
 * @param filter a BOOLEAN column that must be TRUE for a row to count, or -1
 * @param order the order in which rows count, for the functions that depend on one
 */
public record AggregateCall(
    Kind kind, List<Integer> arguments, int filter, List<SortKey> order, Type type) {

  /** The functions. There is no DISTINCT: the planner removes duplicates beforehand. */
  public enum Kind {
    COUNT,
    SUM,
    /** SUM, but 0 for no rows. Of a BOOLEAN, it counts the rows that are TRUE. */
    SUM_OR_ZERO,
    AVG,
    MIN,
    MAX,
    /** Some value that is not NULL, if there is one. */
    ANY_VALUE,
    /** The value of the only row; an error if there are more. */
    SINGLE_VALUE,
    /** The first argument of the row whose second is least. */
    ARG_MIN,
    ARG_MAX,
    BIT_AND,
    BIT_OR,
    BIT_XOR,
    VAR_POP,
    VAR_SAMP,
    STDDEV_POP,
    STDDEV_SAMP,
    /** This and the regression functions take y, then x. */
    COVAR_POP,
    COVAR_SAMP,
    CORR,
    REGR_AVGX,
    REGR_AVGY,
    REGR_SXX,
    REGR_SYY,
    REGR_SXY,
    REGR_SLOPE,
    REGR_INTERCEPT,
    REGR_R2,
    /** Takes the value, by which it is ordered, and a fraction; without one it is the median. */
    PERCENTILE_CONT,
    PERCENTILE_DISC,
    /** The most frequent value; of several, the first in the order, which is by that value. */
    MODE,
    /** For windows only, where the planner cannot remove duplicates. Ordered as MODE is. */
    COUNT_DISTINCT,
    /** The first value in the order that is not NULL. */
    FIRST_IN_ORDER,
    /** Takes a text and the separator to put before it: a comma if missing, nothing if NULL. */
    STRING_AGG;

    /** Whether the function needs all the values of a group, in order, and not just a summary. */
    public boolean isHolistic() {
      return this == PERCENTILE_CONT
          || this == PERCENTILE_DISC
          || this == MODE
          || this == COUNT_DISTINCT
          || this == FIRST_IN_ORDER
          || this == STRING_AGG;
    }
  }
}
