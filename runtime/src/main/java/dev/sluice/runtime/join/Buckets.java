package dev.sluice.runtime.join;

import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.Phase;
import dev.sluice.runtime.spill.SpillFile;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Hashing;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One side of a join on disk, divided by the hash of its keys into many more buckets than there
 * will be rounds. Each worker gathers rows in one buffer, and writes a page a bucket when it fills.
 */
final class Buckets {
  private static final int MAX_STAGED_ROWS = 1 << 16;

  /** A worker's rows on their way to disk. */
  private final class Staging {
    final BatchBuffer rows = new BatchBuffer(context.memory(), types, stagedRows);
    final long[] hashes = new long[stagedRows];
    final int[] order = new int[stagedRows];
  }

  private final List<Type> types;
  private final int[] keys;
  private final OperatorContext context;
  private final long stagedBytes;
  private final int stagedRows;
  private final @Nullable Staging[] stagings;
  private final SpillFile file;

  /** Guarded by this while rows are added. */
  private final List<List<SpillFile.Page>> pages = new ArrayList<>();

  Buckets(List<Type> types, int[] keys, OperatorContext context) {
    this.types = types;
    this.keys = keys;
    this.context = context;
    long limit = context.memory().poolLimit();
    stagedBytes = limit / 48 / context.workers();
    stagedRows =
        (int) Math.max(16, Math.min(MAX_STAGED_ROWS, stagedBytes / (8L * types.size() + 12)));
    stagings = new Staging[context.workers()];
    file = context.spill().newFile();
    // More buckets serve more data, but pages shrink as buckets multiply.
    int count = limit >= 128 << 20 ? 256 : limit >= 8 << 20 ? 64 : 16;
    for (int bucket = 0; bucket < count; bucket++) {
      pages.add(new ArrayList<>());
    }
  }

  /** Called by the worker that it names. */
  void add(int worker, Batch rows) {
    Staging staging = stagings[worker];
    if (staging == null) {
      staging = new Staging();
      stagings[worker] = staging;
    }
    for (int done = 0; done < rows.rows(); ) {
      int count = Math.min(staging.rows.room(), rows.rows() - done);
      staging.rows.append(rows.slice(done, count));
      done += count;
      if (staging.rows.room() == 0 || staging.rows.heapBytes() > stagedBytes) {
        write(staging);
      }
    }
  }

  /** Writes what is still in memory, once all rows are in. */
  Phase flush() {
    return Phase.chores(
        stagings.length,
        (owner, worker) -> {
          Staging staging = stagings[owner];
          if (staging != null) {
            write(staging);
            staging.rows.close();
            stagings[owner] = null;
          }
        });
  }

  int count() {
    return pages.size();
  }

  List<SpillFile.Page> pages(int bucket) {
    return pages.get(bucket);
  }

  SpillFile file() {
    return file;
  }

  private void write(Staging staging) {
    Batch rows = staging.rows.view();
    int[] ends = sortByBucket(rows, staging);
    int pageRows = Math.min(stagedRows, 4096);
    int[] selected = new int[pageRows];
    try (BatchBuffer page = new BatchBuffer(context.memory(), types, pageRows)) {
      int from = 0;
      for (int bucket = 0; bucket < ends.length; bucket++) {
        while (from < ends[bucket]) {
          int count = Math.min(pageRows, ends[bucket] - from);
          System.arraycopy(staging.order, from, selected, 0, count);
          record(bucket, file.write(page.gather(rows, selected, count)));
          from += count;
        }
      }
    }
    staging.rows.reset();
  }

  /** Orders the rows by bucket, and returns where each bucket ends in that order. */
  private int[] sortByBucket(Batch rows, Staging staging) {
    long[] hashes = staging.hashes;
    Hashing.hash(rows.select(keys), hashes);
    int[] next = new int[count()];
    for (int row = 0; row < rows.rows(); row++) {
      next[(int) hashes[row] & (next.length - 1)]++;
    }
    for (int bucket = 0, start = 0; bucket < next.length; bucket++) {
      start += next[bucket];
      next[bucket] = start - next[bucket];
    }
    for (int row = 0; row < rows.rows(); row++) {
      staging.order[next[(int) hashes[row] & (next.length - 1)]++] = row;
    }
    return next;
  }

  private synchronized void record(int bucket, SpillFile.Page page) {
    pages.get(bucket).add(page);
  }
}
