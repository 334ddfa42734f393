package dev.sluice.runtime.aggregate;

import dev.sluice.runtime.bucket.Run;
import dev.sluice.runtime.bucket.RunStore;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Hashing;
import java.util.ArrayList;
import java.util.List;

/**
 * Groups that have left their tables, dealt by hash so that each partition can be merged alone. Any
 * thread may add to them; they are read only once all have finished.
 */
final class Partitions implements AutoCloseable {
  /** The most groups to deal in one go, which then stay in a core's cache. */
  static final int RUN_GROUPS = 1 << 15;

  private final RunStore store;
  private final int count;
  private final int level;
  private final List<Run> runs = new ArrayList<>();

  /**
   * Makes {@code count} empty partitions.
   *
   * @param level how often the groups were partitioned before; each level deals them differently
   */
  Partitions(RunStore store, int count, int level) {
    this.store = store;
    this.count = count;
    this.level = level;
  }

  int count() {
    return count;
  }

  int level() {
    return level;
  }

  List<Run> runs() {
    return runs;
  }

  /** Copies in the rows of groups, whose keys have these hashes. */
  void add(Batch groups, long[] hashes) {
    int[] partitionOf = new int[groups.rows()];
    for (int row = 0; row < partitionOf.length; row++) {
      // The lower half: a directory goes by the upper, and one partition must not crowd into a
      // corner.
      long hash = level == 0 ? hashes[row] : Hashing.mix(hashes[row] + level);
      partitionOf[row] = (int) ((hash & 0xFFFFFFFFL) * count >>> 32);
    }
    Run run = store.deal(groups, partitionOf, count);
    synchronized (runs) {
      runs.add(run);
    }
  }

  @Override
  public void close() {
    runs.forEach(Run::close);
  }
}
