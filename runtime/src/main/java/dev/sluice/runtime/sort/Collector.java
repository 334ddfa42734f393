package dev.sluice.runtime.sort;

import dev.sluice.runtime.bucket.Run;
import dev.sluice.runtime.bucket.RunStore;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One worker's input to a sort, packed into runs as it comes. */
final class Collector implements Consumer<Batch> {
  private static final int MAX_RUN_ROWS = 4096;

  private final SortSetup setup;
  private final int maxRows;
  private final List<Run> runs = new ArrayList<>();
  private @Nullable BatchBuffer open;
  private long rows;
  private long bytes;

  Collector(SortSetup setup) {
    this.setup = setup;
    long fitting = setup.workingRows(8L * setup.types().size()) / 4;
    this.maxRows = (int) Math.max(1, Math.min(MAX_RUN_ROWS, fitting));
  }

  @Override
  public void accept(Batch input) {
    long fitting = setup.workingRows(RunStore.bytes(input) / input.rows()) / 4;
    for (int from = 0; from < input.rows(); ) {
      if (open == null) {
        // Each run is as large as all before it, so that a few rows take little memory.
        int capacity = (int) Math.min(maxRows, Math.max(rows, input.rows()));
        open = new BatchBuffer(setup.memory(), setup.types(), capacity);
      }
      int count = (int) Math.min(Math.min(open.room(), input.rows() - from), fitting + 1);
      open.append(input.slice(from, count));
      from += count;
      if (open.room() == 0 || open.heapBytes() > setup.store().workingBytes() / 4) {
        seal();
      }
    }
  }

  /** Ends the run that is being filled. */
  void seal() {
    if (open != null) {
      rows += open.rows();
      bytes += 8L * open.rows() * setup.types().size() + open.heapBytes();
      runs.add(setup.store().keep(open));
      open = null;
    }
  }

  /** The sealed runs of all the collectors, as one partition. */
  static SortPartition partitionOf(List<Collector> collectors) {
    List<Run> runs = new ArrayList<>();
    long rows = 0;
    long bytes = 0;
    for (Collector collector : collectors) {
      runs.addAll(collector.runs);
      rows += collector.rows;
      bytes += collector.bytes;
    }
    return new SortPartition(
        new SortPartition.SharedRuns(runs, new AtomicInteger(1)), 0, rows, bytes);
  }
}
