package dev.sluice.runtime.join;

import dev.sluice.runtime.memory.Block;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.operator.Phase;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Puts the rows of each key next to each other, by a counting sort in which all workers take part
 * even if all rows have one key. Each key has a slot, which holds the start and length of its
 * range; each row has a <em>mark</em>, which holds its key's slot and its rank among that key's
 * rows.
 *
 * <pre>
 * keys of the rows   a  b  a  a  b
 * count: ranks       0  0  1  2  1      lengths  a 3, b 2
 * allot                                 starts   a 0, b 3
 * place              0  3  1  2  4
 * </pre>
 */
final class Ranges {
  private static final int SLOTS_PER_TRIGGER = 8192;
  private static final int TALLIES = 512;

  /** Copies a row of the table to another place in it. */
  interface RowCopier {
    void copy(int from, int to);
  }

  private final long base;
  private final int stride;
  private final int slots;
  private final @Nullable Block fresh;
  private final AtomicInteger allotted = new AtomicInteger();

  /** {@code fresh} is the slots' memory if it has yet to be zeroed. */
  Ranges(long base, int stride, int slots, @Nullable Block fresh) {
    this.base = base;
    this.stride = stride;
    this.slots = slots;
    this.fresh = fresh;
  }

  static long pack(int start, int length) {
    return ((long) start << 32) | length;
  }

  static int start(long range) {
    return (int) (range >>> 32);
  }

  static int length(long range) {
    return (int) range;
  }

  /** The mark of a row; one that is {@code counted} has rank 0 and is in its key's length. */
  static long mark(int slot, boolean counted) {
    return ((long) slot << 32) | (counted ? 0 : 0xFFFFFFFFL);
  }

  static boolean isCounted(long mark) {
    return (int) mark >= 0;
  }

  @Nullable Block fresh() {
    return fresh;
  }

  /**
   * Ranks some rows. Rows of the same key are tallied here first and then claim their ranks in one
   * atomic add, so that workers do not queue up for the slot of a hot key.
   */
  void count(Codes scratch, int rows, long marks) {
    int[] tallied = new int[TALLIES];
    int[] tallies = new int[TALLIES];
    int[] pending = scratch.pending;
    int count = 0;
    long warmed = 0;
    for (int row = 0; row < rows; row++) {
      pending[count] = row;
      count += isCounted(Memory.getWord(marks, row)) ? 0 : 1;
    }
    for (int i = 0; i < count; i++) {
      warmed += Memory.getInt(address(slot(marks, pending[i])));
    }
    scratch.warmed = warmed;
    for (int i = 0; i < count; i++) {
      int slot = slot(marks, pending[i]);
      int tally = slot & (TALLIES - 1);
      if (tallies[tally] == 0) {
        tallied[tally] = slot;
      }
      int rank = tallied[tally] == slot ? tallies[tally]++ : Memory.getAndAddInt(address(slot), 1);
      Memory.putInt(marks + 8L * pending[i], rank);
    }
    for (int tally = 0; tally < TALLIES; tally++) {
      if (tallies[tally] > 0) {
        tallies[tally] = Memory.getAndAddInt(address(tallied[tally]), tallies[tally]);
      }
    }
    for (int i = 0; i < count; i++) {
      int slot = slot(marks, pending[i]);
      long rank = marks + 8L * pending[i];
      int tally = slot & (TALLIES - 1);
      Memory.putInt(rank, Memory.getInt(rank) + (tallied[tally] == slot ? tallies[tally] : 0));
    }
  }

  /** Gives every key its start. Ranges need no order, so each trigger claims the next rows. */
  Phase allot() {
    return Phase.forEach(
        (slots + SLOTS_PER_TRIGGER - 1) / SLOTS_PER_TRIGGER,
        (trigger, worker) -> {
          int from = trigger * SLOTS_PER_TRIGGER;
          allot(from, Math.min(slots, from + SLOTS_PER_TRIGGER));
        });
  }

  /**
   * For a table whose rows stay where they were collected: gives each key that has a second row
   * among these a range of its own, from {@code firstFree} on, and copies its first row there.
   */
  void allotRepeated(int rows, long marks, int firstFree, RowCopier copier) {
    for (int row = 0; row < rows; row++) {
      long mark = Memory.getWord(marks, row);
      if ((int) mark == 1) {
        long slot = address(start(mark));
        long range = Memory.getLong(slot);
        int start = firstFree + allotted.getAndAdd(length(range));
        copier.copy(start(range), start);
        Memory.putLong(slot, pack(start, length(range)));
      }
    }
  }

  /** After {@link #allotRepeated}: copies each row but its key's first into the key's range. */
  void copyRepeated(int rows, long marks, int firstRow, RowCopier copier) {
    for (int row = 0; row < rows; row++) {
      long mark = Memory.getWord(marks, row);
      if ((int) mark > 0) {
        copier.copy(firstRow + row, start(Memory.getLong(address(start(mark)))) + (int) mark);
      }
    }
  }

  /** Finds the places of some rows in the table. */
  void place(int rows, long marks, int[] places) {
    for (int row = 0; row < rows; row++) {
      long mark = Memory.getWord(marks, row);
      places[row] = start(Memory.getLong(address(start(mark)))) + (int) mark;
    }
  }

  /** Replaces ranges that name one slot each by the ranges in those slots; 0 stays 0. */
  void resolve(long[] ranges, int count) {
    for (int row = 0; row < count; row++) {
      ranges[row] = Memory.getLong(address(start(ranges[row]))) & -(ranges[row] & 1);
    }
  }

  private void allot(int from, int to) {
    int total = 0;
    for (int slot = from; slot < to; slot++) {
      total += Memory.getInt(address(slot));
    }
    int next = allotted.getAndAdd(total);
    for (int slot = from; slot < to; slot++) {
      int length = Memory.getInt(address(slot));
      // An empty slot must stay 0.
      Memory.putInt(address(slot) + 4, next & (-length >> 31));
      next += length;
    }
  }

  private long address(int slot) {
    return base + (long) stride * slot;
  }

  private static int slot(long marks, int row) {
    return Memory.getInt(marks + 8L * row + 4);
  }
}
