package dev.sluice.runtime.sort;

import dev.sluice.runtime.bucket.OpenPage;
import dev.sluice.runtime.bucket.Run;
import dev.sluice.runtime.vector.BatchBuffer;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Rows in no order that will be neighbours in the result: one bucket of some runs.
 *
 * @param bytes about what the rows take in memory
 */
record SortPartition(SharedRuns source, int bucket, long rows, long bytes) {

  /**
   * Runs that several partitions have their rows in. They are freed when the last has done with
   * them.
   */
  record SharedRuns(List<Run> runs, AtomicInteger readers) {}

  List<Run> runs() {
    return source.runs;
  }

  /** A partition for each run, in place of this one, which must be the runs' only reader. */
  List<SortPartition> byRun() {
    return runs().stream()
        .map(
            run -> {
              int count = run.rows(bucket);
              SharedRuns alone = new SharedRuns(List.of(run), new AtomicInteger(1));
              return new SortPartition(alone, bucket, count, bytes / rows * count);
            })
        .toList();
  }

  /** Copies the partition's rows in some of its runs to one buffer. */
  BatchBuffer load(List<Run> runs, SortSetup setup) {
    int count = runs.stream().mapToInt(run -> run.rows(bucket)).sum();
    BatchBuffer buffer = new BatchBuffer(setup.memory(), setup.types(), count);
    for (Run run : runs) {
      if (run.rows(bucket) > 0) {
        try (OpenPage opened = run.open(bucket)) {
          buffer.append(opened.rows());
        }
      }
    }
    return buffer;
  }

  /** Says that the partition will not be read again. */
  void release() {
    if (source.readers.decrementAndGet() == 0) {
      source.runs.forEach(Run::close);
    }
  }
}
