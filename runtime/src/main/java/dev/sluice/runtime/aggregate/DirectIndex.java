package dev.sluice.runtime.aggregate;

import dev.sluice.runtime.memory.Block;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.ScratchBatch;
import dev.sluice.runtime.vector.Type;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds groups without hashing or comparing, while the keys stay in narrow ranges: their codes (see
 * {@link KeyRange}), side by side, are a position in an array.
 *
 * <p>Say the keys are a flag from 'A' to 'R' and a year from 1992 to 1998. They take 5 and 3 bits,
 * so an array of 256 slots serves, and ('C', 1995) is at {@code 2 << 3 | 3}.
 *
 * <p>The array only remembers what the next index has answered. So when a key falls out of range it
 * is simply dropped for a larger one, or for good.
 */
final class DirectIndex implements GroupIndex, AutoCloseable {
  /** An array is worth clearing once this share of its size has been seen in rows. */
  private static final int SLOTS_PER_ROW = 16;

  private final Reservation memory;
  private final long maxBytes;
  private final GroupIndex next;
  private final List<KeyRange> ranges;
  private final ScratchBatch missedKeys;
  private int[] codes = {};
  private int[] missedRows = {};
  private int[] missedGroups = {};

  /** For each code, the complement of its group, or 0 if that is not known yet. */
  private @Nullable Block array;

  private long rowsSeen;
  private boolean closed;

  DirectIndex(Reservation memory, List<Type> keyTypes, long maxBytes, GroupIndex next) {
    this.memory = memory;
    this.maxBytes = maxBytes;
    this.next = next;
    this.ranges = keyTypes.stream().map(KeyRange::new).toList();
    this.missedKeys = new ScratchBatch(memory, keyTypes);
  }

  /** Whether all keys so far have been in narrow ranges. */
  boolean isInUse() {
    return !closed;
  }

  @Override
  public void find(Batch keys, int[] groups) {
    Block slots = closed ? null : prepare(keys);
    if (slots == null) {
      next.find(keys, groups);
    } else if (!lookUp(slots.address(), keys.rows(), groups)) {
      learn(slots.address(), keys, groups);
    }
  }

  /** From now on, passes all rows to the next index. */
  @Override
  public void close() {
    closed = true;
    dropArray();
    missedKeys.close();
  }

  /** Computes the rows' codes and returns the array for them, or null if there is to be none. */
  private @Nullable Block prepare(Batch keys) {
    rowsSeen += keys.rows();
    if (!encode(keys)) {
      dropArray();
      if (!widen(keys) || !encode(keys)) {
        close();
        return null;
      }
    }
    if (array == null && (1L << bits()) <= rowsSeen * SLOTS_PER_ROW) {
      array = memory.allocate(4L << bits()).zeroed();
    }
    return array;
  }

  private int bits() {
    return ranges.stream().mapToInt(KeyRange::bits).sum();
  }

  private boolean encode(Batch keys) {
    int rows = keys.rows();
    if (codes.length < rows) {
      codes = new int[rows];
      missedRows = new int[rows];
      missedGroups = new int[rows];
    }
    Arrays.fill(codes, 0, rows, 0);
    for (int c = 0; c < keys.width(); c++) {
      if (!ranges.get(c).encode(keys.column(c), rows, codes)) {
        return false;
      }
    }
    return true;
  }

  private boolean widen(Batch keys) {
    for (int c = 0; c < keys.width(); c++) {
      if (!ranges.get(c).widen(keys.column(c), keys.rows())) {
        return false;
      }
    }
    return bits() <= KeyRange.MAX_BITS && 4L << bits() <= maxBytes;
  }

  /** Whether all rows were found; the group of one that was not is -1. */
  private boolean lookUp(long slots, int rows, int[] groups) {
    int all = 0;
    for (int row = 0; row < rows; row++) {
      int group = ~Memory.getInt(slots + 4L * codes[row]);
      groups[row] = group;
      all |= group;
    }
    return all >= 0;
  }

  private void learn(long slots, Batch keys, int[] groups) {
    int missed = 0;
    for (int row = 0; row < keys.rows(); row++) {
      missedRows[missed] = row;
      missed += groups[row] >>> 31;
    }
    next.find(missedKeys.take(missed).gather(keys, missedRows, missed), missedGroups);
    for (int i = 0; i < missed; i++) {
      groups[missedRows[i]] = missedGroups[i];
      Memory.putInt(slots + 4L * codes[missedRows[i]], ~missedGroups[i]);
    }
  }

  private void dropArray() {
    if (array != null) {
      array.close();
      array = null;
    }
  }
}
