package dev.sluice.runtime.sort;

import dev.sluice.runtime.bucket.Piece;
import dev.sluice.runtime.bucket.Run;
import dev.sluice.runtime.vector.BatchBuffer;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Rows in no order that will be neighbours in the result: one bucket of some runs.
 *
 * @param bytes about what the rows take in memory
 */
record Pile(SharedRuns source, int bucket, long rows, long bytes) {

  /**
   * Runs that several piles have their rows in. They are freed when the last has done with them.
   */
  record SharedRuns(List<Run> runs, AtomicInteger readers) {}

  List<Run> runs() {
    return source.runs;
  }

  /** A pile for each run, in place of this one, which must be the runs' only reader. */
  List<Pile> byRun() {
    return runs().stream()
        .map(
            run -> {
              int count = run.rows(bucket);
              SharedRuns alone = new SharedRuns(List.of(run), new AtomicInteger(1));
              return new Pile(alone, bucket, count, bytes / rows * count);
            })
        .toList();
  }

  /** Copies the pile's rows in some of its runs to one buffer. */
  BatchBuffer load(List<Run> runs, SortSetup setup) {
    int count = runs.stream().mapToInt(run -> run.rows(bucket)).sum();
    BatchBuffer buffer = new BatchBuffer(setup.memory(), setup.types(), count);
    for (Run run : runs) {
      if (run.rows(bucket) > 0) {
        try (Piece piece = run.open(bucket)) {
          buffer.append(piece.rows());
        }
      }
    }
    return buffer;
  }

  /** Says that the pile will not be read again. */
  void release() {
    if (source.readers.decrementAndGet() == 0) {
      source.runs.forEach(Run::close);
    }
  }
}
