package dev.sluice.runtime.plan;

import dev.sluice.runtime.vector.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A window function over input columns.
 *
 * @param aggregate what to compute over the frame if the kind is AGGREGATE, otherwise null
 * @param ignoreNulls whether a function that picks a row passes over those whose value is NULL
 */
public record WindowCall(
    Kind kind,
    List<Integer> arguments,
    @Nullable AggregateCall aggregate,
    WindowFrame frame,
    boolean ignoreNulls,
    Type type) {

  /** The functions. Those before FIRST_VALUE pay no heed to the frame. */
  public enum Kind {
    ROW_NUMBER,
    RANK,
    DENSE_RANK,
    PERCENT_RANK,
    CUME_DIST,
    /** Takes the number of buckets. */
    NTILE,
    /** Takes a value, and perhaps a distance and a default of the value's type. */
    LAG,
    LEAD,
    FIRST_VALUE,
    LAST_VALUE,
    /** Takes a value and a position in the frame, from 1. */
    NTH_VALUE,
    AGGREGATE
  }
}
