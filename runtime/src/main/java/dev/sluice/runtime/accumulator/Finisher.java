package dev.sluice.runtime.accumulator;

import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.VectorBuffer;

/** Turns states into results. */
interface Finisher {
  /** Writes a result for each row of {@code states}. It may refer to the states' heap values. */
  void finish(Batch states, VectorBuffer out);

  /** How many values a row of states has seen, if it starts with the counts of rows and NULLs. */
  static long valueCount(Batch states, int row) {
    return states.column(0).get(row) - states.column(1).get(row);
  }
}
