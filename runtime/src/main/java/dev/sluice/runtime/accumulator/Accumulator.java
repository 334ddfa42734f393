package dev.sluice.runtime.accumulator;

import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Type;
import java.util.List;

/**
 * A summary of rows in a fixed number of words. A function may need several, and functions share
 * those that are equal: SUM(x), AVG(x) and COUNT(*) together keep one sum and one count of rows.
 */
interface Accumulator {
  /** The type of each word of the state. */
  List<Type> stateTypes();

  /** What each word of the state is before any row. */
  default long initialWord() {
    return 0;
  }

  /** Adds each row to its own target. */
  void add(Batch arguments, StateAddresses targets);

  /** As {@link #add}, where all rows have the same target, which can then stay in registers. */
  default void addToOne(Batch arguments, StateAddresses targets) {
    add(arguments, targets);
  }

  /** Merges each row, whose columns are the words of a state, into its target. */
  void merge(Batch states, StateAddresses targets);
}
