package dev.sluice.runtime.aggregate;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;

/**
 * The words that one key has been seen to take, as a window of 2<sup>bits</sup> words from a base.
 * A key's code is its distance from the base, with one more bit for NULL once there has been one.
 */
final class KeyRange {
  /** The most bits that the codes of all keys may have together. */
  static final int MAX_BITS = 31;

  private final boolean usesHeap;
  private boolean hasValues;
  private boolean hasNulls;
  private long base;
  private int valueBits;

  KeyRange(Type type) {
    usesHeap = type.usesHeap();
  }

  int bits() {
    return valueBits + (hasNulls ? 1 : 0);
  }

  /** Appends each row's code to the bits in {@code codes}; false if a row is out of range. */
  boolean encode(Vector column, int rows, int[] codes) {
    long values = column.values();
    long from = base;
    int bits = bits();
    long distances = 0;
    if (!column.mayHaveNulls()) {
      for (int row = 0; row < rows; row++) {
        long distance = Memory.getWord(values, row) - from;
        distances |= distance;
        codes[row] = codes[row] << bits | (int) distance;
      }
      return distances >>> valueBits == 0 && hasValues;
    }
    int nulls = 0;
    for (int row = 0; row < rows; row++) {
      int isNull = Memory.getByte(column.nulls() + row);
      long distance = (Memory.getWord(values, row) - from) & (isNull - 1);
      distances |= distance;
      nulls += isNull;
      codes[row] = codes[row] << bits | isNull << valueBits | (int) distance;
    }
    return distances >>> valueBits == 0 && (hasNulls || nulls == 0) && (hasValues || nulls == rows);
  }

  /**
   * Widens the window to hold these rows too; false if that makes it too wide. It at least doubles
   * when it moves, so it moves but a few times.
   */
  boolean widen(Vector column, int rows) {
    long least = hasValues ? base : Long.MAX_VALUE;
    long greatest = hasValues ? base + (1L << valueBits) - 1 : Long.MIN_VALUE;
    for (int row = 0; row < rows; row++) {
      if (column.isNull(row)) {
        hasNulls = true;
      } else {
        hasValues = true;
        least = Math.min(least, column.get(row));
        greatest = Math.max(greatest, column.get(row));
      }
    }
    if (!hasValues) {
      return true;
    }
    // Most keys count up from 0 or 1, and a window that starts there need not move down again.
    if (least > 0 && least / 2 <= greatest - least) {
      least = 0;
    }
    long span = greatest - least;
    valueBits = Long.SIZE - Long.numberOfLeadingZeros(span);
    if (valueBits > MAX_BITS) {
      return false;
    }
    long slack = (1L << valueBits) - 1 - span;

    base = least - (least >= 0 ? Math.min(least, slack / 2) : slack / 2);
    long last = base + (1L << valueBits) - 1;
    // A reference stands for other values in other batches, so it must never have a code.
    return base <= last && !(usesHeap && Heap.isReference(last));
  }
}
