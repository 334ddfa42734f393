package dev.sluice.runtime.accumulator;

import dev.sluice.runtime.vector.Heap;

/**
 * The states that the rows of a batch go to: that of row {@code i} is at {@code base + offsets[i]}.
 *
 * @param heap keeps the values that the states refer to
 */
public record StateAddresses(long base, int[] offsets, Heap heap) {
  public long address(int row) {
    return base + offsets[row];
  }

  /** The same states, without their first words. */
  public StateAddresses skip(int words) {
    return new StateAddresses(base + 8L * words, offsets, heap);
  }
}
