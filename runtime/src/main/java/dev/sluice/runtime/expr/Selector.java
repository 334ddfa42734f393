package dev.sluice.runtime.expr;

import dev.sluice.runtime.vector.Batch;

/** A compiled condition. It has buffers of its own, so it serves one worker. */
public interface Selector {
  /**
   * Narrows the first {@code count} of {@code rows}, which ascend, to those where the condition is
   * TRUE, and returns how many are left. Rows that are not listed raise no error.
   */
  int select(Batch input, int[] rows, int count);
}
