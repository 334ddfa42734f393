package dev.sluice.runtime.bucket;

import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.spill.SpillFile;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes the runs of one operator, and decides which of them go to disk. Any thread may use it. */
public final class RunStore {
  private static final long LEAST_WORKING_BYTES = 16 * 1024;
  private static final long MOST_WORKING_BYTES = 64 << 20;
  private static final long LEAST_PAGE_BYTES = 8 * 1024;

  private final OperatorContext context;
  private final Reservation memory;
  private @Nullable SpillFile file;

  public RunStore(OperatorContext context) {
    this.context = context;
    this.memory = context.memory();
  }

  /** The memory that a copy of the rows takes. */
  public static long bytes(Batch batch) {
    long bytes = 8L * batch.rows() * batch.width();
    for (int c = 0; c < batch.width(); c++) {
      Vector column = batch.column(c);
      for (int row = 0; column.type().usesHeap() && row < batch.rows(); row++) {
        long word = column.get(row);
        bytes += Heap.isReference(word) ? Heap.entryBytes(word) : 0;
      }
    }
    return bytes;
  }

  /**
   * How many bytes of rows one worker may work on at a time. It holds several times as much
   * meanwhile, in copies, indexes and room to grow. The answer shrinks while others hold much.
   */
  public long workingBytes() {
    long granted = memory.bytes() + memory.allowance();
    long share = Math.max(granted / 6, memory.queryShare() / 64) / context.workers();
    return Math.max(LEAST_WORKING_BYTES, Math.min(MOST_WORKING_BYTES, share));
  }

  /** The most buckets to deal rows into at once; more would make too small pages on disk. */
  public int maxBuckets() {
    return (int) Math.max(8, Math.min(256, workingBytes() / LEAST_PAGE_BYTES));
  }

  /** Copies each row to the bucket that {@code bucketOf} names for it. */
  public Run deal(Batch batch, int[] bucketOf, int buckets) {
    int[] starts = new int[buckets + 1];
    for (int row = 0; row < batch.rows(); row++) {
      starts[bucketOf[row] + 1]++;
    }
    for (int bucket = 0; bucket < buckets; bucket++) {
      starts[bucket + 1] += starts[bucket];
    }
    int[] next = starts.clone();
    int[] order = new int[batch.rows()];
    for (int row = 0; row < order.length; row++) {
      order[next[bucketOf[row]]++] = row;
    }
    return arrange(batch, order, starts);
  }

  /** Copies all rows in the given order; bucket {@code b} starts at position {@code starts[b]}. */
  public Run arrange(Batch batch, int[] order, int[] starts) {
    BatchBuffer copy = new BatchBuffer(memory, batch.types(), batch.rows());
    copy.gather(batch, order, batch.rows());
    if (!hasRoomFor(bytes(batch))) {
      return spill(copy, starts);
    }
    for (int c = 0; c < batch.width(); c++) {
      copy.column(c).adopt(0, batch.rows());
    }
    return new Run.InMemory(copy, starts);
  }

  /** Takes over a buffer that depends on nothing else, as a run with one bucket. */
  public Run keep(BatchBuffer rows) {
    int[] starts = {0, rows.rows()};
    return hasRoomFor(0) ? new Run.InMemory(rows, starts) : spill(rows, starts);
  }

  /** A line for EXPLAIN ANALYZE, if anything went to disk. */
  public synchronized List<String> details() {
    return file == null ? List.of() : List.of("spilled %,d bytes".formatted(file.size()));
  }

  /** Runs stay out of the last part of the operator's share, which is for working on them. */
  private boolean hasRoomFor(long bytes) {
    return memory.mayGrowBy(bytes + memory.queryShare() / 8);
  }

  private Run spill(BatchBuffer rows, int[] starts) {
    try (rows) {
      SpillFile target = file();
      Batch all = rows.view();
      SpillFile.@Nullable Page[] pages = new SpillFile.Page[starts.length - 1];
      for (int bucket = 0; bucket < pages.length; bucket++) {
        int count = starts[bucket + 1] - starts[bucket];
        pages[bucket] = count == 0 ? null : target.write(all.slice(starts[bucket], count));
      }
      return new Run.OnDisk(target, pages, memory);
    }
  }

  private synchronized SpillFile file() {
    if (file == null) {
      file = context.spill().newFile();
    }
    return file;
  }
}
