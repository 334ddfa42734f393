package dev.sluice.runtime.join;

import dev.sluice.runtime.memory.Block;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.Phase;
import dev.sluice.runtime.vector.Hashing;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * An index for any codes: open addressing, with one slot for each distinct key however many rows
 * have it. A slot is the code, inverted so that 0 means empty, and its range; so a lookup touches
 * one cache line.
 */
final class HashIndex implements KeyIndex {
  private static final int SLOT_BYTES = 16;

  /** Up to this many keys the table stays in the cache even when it is kept emptier. */
  private static final int FEW_KEYS = 8192;

  /** From this many keys on, nearly every lookup misses the cache. */
  private static final int MANY_KEYS = 1 << 20;

  /** The lines and page translations of this many rows stay at hand from fetch to write. */
  private static final int ROWS_AT_ONCE = 256;

  private final Block block;
  private final long slots;
  private final int capacity;
  private final AtomicInteger keys = new AtomicInteger();
  private volatile boolean overflowed;
  private @Nullable Prefilter prefilter;

  HashIndex(long expectedKeys, Reservation memory) {
    capacity =
        Math.toIntExact(Math.max(2 * expectedKeys, 8 * Math.min(expectedKeys, FEW_KEYS)) + 8);
    block = memory.allocate((long) SLOT_BYTES * capacity);
    slots = block.address();
  }

  /** Whether there were so many more keys than expected that the index must be built again. */
  boolean isOverfull() {
    return overflowed || keys.get() > capacity * 0.8;
  }

  @Override
  public Block block() {
    return block;
  }

  @Override
  public void insert(Codes rows, int firstRow, long marks) {
    if (isOverfull()) {
      return;
    }
    for (int row = 0; row < rows.count; row++) {
      rows.numbers[row] = home(rows.codes[row], capacity);
    }
    int added = 0;
    for (int from = 0; from < rows.count; from += ROWS_AT_ONCE) {
      added += insert(rows, from, Math.min(rows.count, from + ROWS_AT_ONCE), firstRow, marks);
    }
    keys.addAndGet(added);
  }

  @Override
  public @Nullable Phase seal(Reservation memory) {
    if (keys() < MANY_KEYS || isOverfull()) {
      return null;
    }
    prefilter = new Prefilter(this, capacity, memory);
    return prefilter.fill();
  }

  /** The code in a slot, or {@link KeyCoder#NONE} if it is empty. */
  long codeAt(int slot) {
    return ~Memory.getLong(address(slot));
  }

  @Override
  public int keys() {
    return keys.get();
  }

  @Override
  public Ranges group(Reservation memory) {
    return new Ranges(slots + 8, SLOT_BYTES, capacity, null);
  }

  @Override
  public void mark(Codes rows, long marks) {}

  /**
   * Looks at the first slot of every row, then at the second slot of those that are unsettled, and
   * so on. No branch depends on what was loaded, so the cache misses of many rows overlap.
   */
  @Override
  public void lookup(Codes rows, long[] found) {
    int unsettled = prefilter == null ? -1 : prefilter.select(rows);
    if (unsettled < 0) {
      unsettled = lookAtHomes(rows, found);
    } else {
      startBeforeHomes(rows, found, unsettled);
    }
    while (unsettled > 0) {
      unsettled = lookFurther(rows, found, unsettled);
    }
  }

  /** Returns how many of the rows had a new key. */
  private int insert(Codes rows, int from, int to, int firstRow, long marks) {
    // An atomic write waits for its cache line alone, so first fetch all the lines at once.
    long warmed = 0;
    for (int row = from; row < to; row++) {
      warmed += Memory.getLong(address(rows.numbers[row]));
    }
    rows.warmed = warmed;
    int added = 0;
    for (int row = from; row < to; row++) {
      long mark = claim(~rows.codes[row], rows.numbers[row], firstRow + row);
      Memory.putWord(marks, row, mark);
      added += Ranges.isCounted(mark) ? 1 : 0;
    }
    return added;
  }

  private int lookAtHomes(Codes rows, long[] found) {
    long[] codes = rows.codes;
    int[] numbers = rows.numbers;
    int[] pending = rows.pending;
    int count = rows.count;
    int size = capacity;
    for (int row = 0; row < count; row++) {
      numbers[row] = home(codes[row], size);
    }
    long base = slots;
    int unsettled = 0;
    for (int row = 0; row < count; row++) {
      long slot = base + (long) SLOT_BYTES * numbers[row];
      long key = Memory.getLong(slot);
      long differs = nonZero(key ^ ~codes[row]);
      found[row] = Memory.getLong(slot + 8) & ~differs;
      pending[unsettled] = row;
      unsettled -= (int) (differs & nonZero(key));
    }
    return unsettled;
  }

  private void startBeforeHomes(Codes rows, long[] found, int count) {
    Arrays.fill(found, 0, rows.count, 0);
    for (int i = 0; i < count; i++) {
      int row = rows.pending[i];
      rows.numbers[row] = home(rows.codes[row], capacity) - 1;
    }
  }

  private int lookFurther(Codes rows, long[] found, int count) {
    long[] codes = rows.codes;
    int[] numbers = rows.numbers;
    int[] pending = rows.pending;
    int unsettled = 0;
    for (int i = 0; i < count; i++) {
      int row = pending[i];
      numbers[row] = next(numbers[row]);
      long slot = address(numbers[row]);
      long key = Memory.getLong(slot);
      long differs = nonZero(key ^ ~codes[row]);
      found[row] = Memory.getLong(slot + 8) & ~differs;
      pending[unsettled] = row;
      unsettled -= (int) (differs & nonZero(key));
    }
    return unsettled;
  }

  /** Finds the key's slot, or takes an empty one for it and records this row there. */
  private long claim(long key, int home, int rowNumber) {
    int slot = home;
    do {
      long address = address(slot);
      long seen = Memory.getLong(address);
      if (seen == 0) {
        if (Memory.compareAndSetLong(address, 0, key)) {
          Memory.putLong(address + 8, Ranges.pack(rowNumber, 1));
          return Ranges.mark(slot, true);
        }
        seen = Memory.getLong(address);
      }
      if (seen == key) {
        return Ranges.mark(slot, false);
      }
      slot = next(slot);
    } while (slot != home);
    overflowed = true;
    return 0;
  }

  private long address(int slot) {
    return slots + (long) SLOT_BYTES * slot;
  }

  private int next(int slot) {
    return slot + 1 == capacity ? 0 : slot + 1;
  }

  private static int home(long code, int capacity) {
    return (int) (((Hashing.mix(code) >>> 32) * capacity) >>> 32);
  }

  /** All ones unless the word is 0. */
  private static long nonZero(long word) {
    return (word | -word) >> 63;
  }
}
