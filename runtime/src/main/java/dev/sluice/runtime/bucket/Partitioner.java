package dev.sluice.runtime.bucket;

import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.Phase;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Hashing;
import dev.sluice.runtime.vector.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Divides rows into buckets by their keys. Each worker gathers rows in one buffer, and when that
 * fills hands on a page for each bucket; so a hot bucket gets large pages, and memory does not grow
 * with the number of buckets.
 */
public final class Partitioner {
  /**
   * Which bucket a hash belongs to.
   *
   * @param buckets a power of two
   * @param salt differs between schemes that divide the same rows one after the other
   */
  public record Scheme(int buckets, long salt) {
    public int bucket(long hash) {
      return (int) Hashing.mix(hash + salt) & (buckets - 1);
    }
  }

  /** Takes the pages, from any worker. A page is valid only during the call. */
  public interface Pages {
    void add(int bucket, Batch page);
  }

  public static final int MAX_PAGE_ROWS = 4096;
  private static final int MAX_STAGED_ROWS = 1 << 16;

  /** A worker's rows on their way out. */
  private final class Staging {
    final BatchBuffer rows = new BatchBuffer(memory, types, stagedRows);
    long[] buckets = new long[0];
    int[] order = new int[0];
  }

  private final List<Type> types;
  private final int[] keys;
  private final Scheme scheme;
  private final Reservation memory;
  private final Pages pages;
  private final long stagedBytes;
  private final int stagedRows;
  private final @Nullable Staging[] stagings;

  public Partitioner(
      List<Type> types, int[] keys, Scheme scheme, OperatorContext context, Pages pages) {
    this.types = types;
    this.keys = keys;
    this.scheme = scheme;
    this.memory = context.memory();
    this.pages = pages;
    stagedBytes = memory.queryShare() / 48 / context.workers();
    long affordable = stagedBytes / (8L * types.size() + 12);
    stagedRows =
        (int)
            Math.max(
                16,
                Math.min(
                    Math.min(MAX_STAGED_ROWS, (long) MAX_PAGE_ROWS * scheme.buckets()),
                    affordable));
    stagings = new Staging[context.workers()];
  }

  /** Called by the worker that it names. */
  public void add(int worker, Batch rows) {
    Staging staging = stagings[worker];
    if (staging == null) {
      staging = new Staging();
      stagings[worker] = staging;
    }
    int atOnce = affordableRows(rows);
    for (int done = 0; done < rows.rows(); ) {
      int count = Math.min(atOnce, Math.min(staging.rows.room(), rows.rows() - done));
      staging.rows.append(rows.slice(done, count));
      done += count;
      if (staging.rows.room() == 0 || staging.rows.heapBytes() > stagedBytes) {
        handOn(staging);
      }
    }
  }

  /** Hands on what is left, once all rows are in. */
  public Phase flush() {
    return Phase.forEach(stagings.length, (owner, worker) -> flush(owner));
  }

  /** Hands on what is left of one worker's rows. */
  public void flush(int worker) {
    Staging staging = stagings[worker];
    if (staging != null) {
      handOn(staging);
      staging.rows.close();
      stagings[worker] = null;
    }
  }

  /** How many of these rows to copy before looking at the buffer's size: few, if they are long. */
  private int affordableRows(Batch rows) {
    long bytes = 1;
    for (int c = 0; c < rows.width(); c++) {
      bytes += rows.column(c).heapBytes(rows.rows());
    }
    return (int) Math.max(1, Math.min(rows.rows(), (double) rows.rows() * stagedBytes / bytes));
  }

  private void handOn(Staging staging) {
    Batch rows = staging.rows.view();
    if (scheme.buckets() > 1) {
      handOnByBucket(rows, staging);
    } else if (rows.rows() > 0) {
      pages.add(0, rows);
    }
    staging.rows.reset();
  }

  private void handOnByBucket(Batch rows, Staging staging) {
    int[] ends = sortByBucket(rows, staging);
    int[] selected = new int[Math.min(rows.rows(), MAX_PAGE_ROWS)];
    try (BatchBuffer page = new BatchBuffer(memory, types, selected.length)) {
      int from = 0;
      for (int bucket = 0; bucket < ends.length; bucket++) {
        while (from < ends[bucket]) {
          int count = Math.min(selected.length, ends[bucket] - from);
          System.arraycopy(staging.order, from, selected, 0, count);
          pages.add(bucket, page.gather(rows, selected, count));
          from += count;
        }
      }
    }
  }

  /** Orders the rows by bucket, and returns where each bucket ends in that order. */
  private int[] sortByBucket(Batch rows, Staging staging) {
    if (staging.order.length < rows.rows()) {
      staging.buckets = new long[rows.rows()];
      staging.order = new int[rows.rows()];
    }
    long[] buckets = staging.buckets;
    Hashing.hash(rows.select(keys), buckets);
    int[] next = new int[scheme.buckets()];
    for (int row = 0; row < rows.rows(); row++) {
      buckets[row] = scheme.bucket(buckets[row]);
      next[(int) buckets[row]]++;
    }
    for (int bucket = 0, start = 0; bucket < next.length; bucket++) {
      start += next[bucket];
      next[bucket] = start - next[bucket];
    }
    for (int row = 0; row < rows.rows(); row++) {
      staging.order[next[(int) buckets[row]]++] = row;
    }
    return next;
  }
}
