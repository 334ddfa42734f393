package dev.sluice.runtime.aggregate;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.ScratchBatch;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import java.util.Arrays;
import java.util.List;

/**
 * Asks the next index only about the first of each stretch of rows with equal keys, such as sorted
 * tables and the probe side of a join produce. Where stretches are short it looks only now and
 * then.
 */
final class RepeatIndex implements GroupIndex {
  private static final int BATCHES_BETWEEN_LOOKS = 32;

  private final GroupIndex next;
  private final ScratchBatch firstKeys;

  /** For each row, 1 if it starts a stretch and otherwise 0. */
  private int[] starts = {};

  private int[] firstRows = {};
  private int[] firstGroups = {};
  private int batchesToSkip;

  RepeatIndex(Reservation memory, List<Type> keyTypes, GroupIndex next) {
    this.next = next;
    this.firstKeys = new ScratchBatch(memory, keyTypes);
  }

  @Override
  public void find(Batch keys, int[] groups) {
    if (batchesToSkip > 0) {
      batchesToSkip--;
      next.find(keys, groups);
      return;
    }
    int rows = keys.rows();
    int stretches = findStretches(keys);
    if (stretches > rows * 0.6) {
      batchesToSkip = BATCHES_BETWEEN_LOOKS;
      next.find(keys, groups);
      return;
    }
    next.find(firstKeys.take(stretches).gather(keys, firstRows, stretches), firstGroups);
    spread(rows, groups);
  }

  private int findStretches(Batch keys) {
    int rows = keys.rows();
    if (starts.length < rows) {
      starts = new int[rows];
      firstRows = new int[rows];
      firstGroups = new int[rows];
    }
    Arrays.fill(starts, 0, rows, 0);
    starts[0] = 1;
    for (int c = 0; c < keys.width(); c++) {
      markChanges(keys.column(c), rows, starts);
    }
    int count = 0;
    for (int row = 0; row < rows; row++) {
      firstRows[count] = row;
      count += starts[row];
    }
    return count;
  }

  /** Compares words, not values: two words for one value merely cut a stretch in two. */
  private static void markChanges(Vector column, int rows, int[] starts) {
    long values = column.values();
    for (int row = 1; row < rows; row++) {
      long change = Memory.getWord(values, row) ^ Memory.getWord(values, row - 1);
      starts[row] |= (int) ((change | -change) >>> 63);
    }
    long nulls = column.nulls();
    for (int row = 1; nulls != 0 && row < rows; row++) {
      starts[row] |= Memory.getByte(nulls + row) ^ Memory.getByte(nulls + row - 1);
    }
  }

  private void spread(int rows, int[] groups) {
    int stretch = -1;
    for (int row = 0; row < rows; row++) {
      stretch += starts[row];
      groups[row] = firstGroups[stretch];
    }
  }
}
