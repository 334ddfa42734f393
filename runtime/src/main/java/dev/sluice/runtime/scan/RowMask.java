package dev.sluice.runtime.scan;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;

/**
 * A bit for each row of a window. Filters fill one in without a branch and without a store whose
 * address depends on the data, which would hold up the loads behind it.
 */
final class RowMask {
  /** A row list must have this many spare entries for {@link #list} to write into. */
  static final int LIST_SLACK = 4;

  private final long bits;

  RowMask(Reservation memory, int capacity) {
    this.bits = memory.allocate(8L * words(capacity)).address();
  }

  /** The address of the bits, eight rows to a byte, lowest first. */
  long address() {
    return bits;
  }

  /** Sets the bits of the first {@code rows} rows, and clears the rest of their last word. */
  void fill(int rows) {
    for (int i = 0; i < rows / 64; i++) {
      Memory.putWord(bits, i, -1);
    }
    if (rows % 64 != 0) {
      Memory.putWord(bits, rows / 64, (1L << rows) - 1);
    }
  }

  /** Clears the bits that the other mask lacks, and returns how many are left. */
  int retain(RowMask other, int rows) {
    int count = 0;
    for (int i = 0; i < words(rows); i++) {
      long both = Memory.getWord(bits, i) & Memory.getWord(other.bits, i);
      Memory.putWord(bits, i, both);
      count += Long.bitCount(both);
    }
    return count;
  }

  /** Writes the rows whose bits are set, four at a time so that the loop's end is predictable. */
  void list(int rows, int[] into) {
    int listed = 0;
    for (int first = 0; first < rows; first += 64) {
      long word = Memory.getWord(bits, first >>> 6);
      int at = listed;
      listed += Long.bitCount(word);
      do {
        into[at] = first + Long.numberOfTrailingZeros(word);
        word &= word - 1;
        into[at + 1] = first + Long.numberOfTrailingZeros(word);
        word &= word - 1;
        into[at + 2] = first + Long.numberOfTrailingZeros(word);
        word &= word - 1;
        into[at + 3] = first + Long.numberOfTrailingZeros(word);
        word &= word - 1;
        at += 4;
      } while (word != 0);
    }
  }

  private static int words(int rows) {
    return (rows + 63) / 64;
  }
}
