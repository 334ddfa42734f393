package dev.sluice.runtime.sort;

import dev.sluice.runtime.bucket.RunStore;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Type;
import java.util.List;

/** What all parts of one sort work with. */
record SortSetup(List<Type> types, RowOrder order, Reservation memory, RunStore store) {

  /** How many rows of this size fit in a worker's share of memory. */
  long workingRows(long rowBytes) {
    return store.workingBytes() / Math.max(8, rowBytes);
  }

  /** A copy of the first {@code count} listed rows, which depends on nothing else. */
  BatchBuffer copy(Batch batch, int[] rows, int count) {
    BatchBuffer copy = new BatchBuffer(memory, types, count);
    copy.gather(batch, rows, count);
    for (int c = 0; c < types.size(); c++) {
      copy.column(c).adopt(0, count);
    }
    return copy;
  }
}
