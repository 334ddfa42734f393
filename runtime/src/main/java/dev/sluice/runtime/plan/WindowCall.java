package dev.sluice.runtime.plan;

import dev.sluice.runtime.vector.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A window function over input columns.
 *
 * @param aggregate what to compute over the frame if the kind is AGGREGATE, otherwise null
 */
public record WindowCall(
    Kind kind, List<Integer> arguments, @Nullable AggregateCall aggregate, Type type) {
  /** The functions. */
  public enum Kind {
    ROW_NUMBER,
    AGGREGATE
  }
}
