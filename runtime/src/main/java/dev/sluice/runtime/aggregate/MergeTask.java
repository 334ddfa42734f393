package dev.sluice.runtime.aggregate;

import dev.sluice.runtime.bucket.OpenPage;
import dev.sluice.runtime.bucket.Run;
import dev.sluice.runtime.bucket.RunStore;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.SourceTask;
import dev.sluice.runtime.operator.Triggers;
import dev.sluice.runtime.vector.Batch;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Merges partitions, one after the other, and puts out the groups of each. A partition whose groups
 * do not fit in the worker's share of memory is dealt into smaller ones, which are done next.
 */
final class MergeTask implements SourceTask {
  private static final int ROWS_PER_STEP = 4096;

  /** Groups that are still together after this many levels have equal hashes, and would stay so. */
  private static final int MAX_LEVEL = 16;

  /** A partition that waits. The last of a level frees that level. */
  private record Work(Partitions partitions, int partition) {}

  private final Partitions top;
  private final GroupLayout layout;
  private final RunStore store;
  private final int batchRows;
  private final GroupTable table;
  private final HashedGroupIndex index;
  private final GroupReader reader;
  private final ResultWriter writer;
  private final Deque<Work> waiting = new ArrayDeque<>();
  private final int[] groups = new int[ROWS_PER_STEP];

  private @Nullable Work merging;
  private int nextRun;
  private @Nullable Partitions overflow;

  /** How many of the table's groups are out; it matters only between merges. */
  private int emitted;

  MergeTask(Partitions top, GroupLayout layout, RunStore store, OperatorContext context) {
    this.top = top;
    this.layout = layout;
    this.store = store;
    this.batchRows = context.batchRows();
    table = new GroupTable(context.memory(), layout);
    index = new HashedGroupIndex(context.memory(), table);
    reader = new GroupReader(context.memory(), layout);
    writer = new ResultWriter(context.memory(), layout);
  }

  @Override
  public boolean isBusy() {
    return merging != null || emitted < table.size() || !waiting.isEmpty();
  }

  @Override
  public @Nullable Batch step(Triggers triggers) {
    if (merging != null) {
      mergeSome(merging);
      return null;
    }
    if (emitted < table.size()) {
      int count = Math.min(batchRows, table.size() - emitted);
      emitted += count;
      return writer.write(table, emitted - count, count);
    }
    merging = waiting.isEmpty() ? new Work(top, triggers.next()) : waiting.pop();
    nextRun = 0;
    emitted = 0;
    clearTable();
    return null;
  }

  private void mergeSome(Work work) {
    List<Run> runs = work.partitions.runs();
    for (int rows = 0; rows < ROWS_PER_STEP && nextRun < runs.size(); nextRun++) {
      Run run = runs.get(nextRun);
      if (run.rows(work.partition) > 0) {
        overflowIfFull(work);
        try (OpenPage opened = run.open(work.partition)) {
          merge(opened.rows());
          rows += opened.rows().rows();
        }
      }
    }
    if (nextRun == runs.size()) {
      endMerge(work);
    }
  }

  private void merge(Batch opened) {
    for (int from = 0; from < opened.rows(); from += ROWS_PER_STEP) {
      Batch rows = opened.slice(from, Math.min(ROWS_PER_STEP, opened.rows() - from));
      index.find(layout.keysOf(rows), groups);
      layout.aggregates().merge(layout.statesOf(rows), table.states(groups));
    }
  }

  private void overflowIfFull(Work work) {
    int level = work.partitions.level();
    if (table.size() > 1 && level < MAX_LEVEL && table.outgrows(store.workingBytes())) {
      if (overflow == null) {
        // Supposes that the runs to come hold as many new groups as those so far did.
        int needed = 2 * work.partitions.runs().size() / nextRun;
        overflow = new Partitions(store, Math.min(needed, store.maxBuckets()), level + 1);
      }
      reader.dealAll(table, overflow, null);
      clearTable();
    }
  }

  private void endMerge(Work work) {
    merging = null;
    if (work.partitions.level() > 0 && work.partition == 0) {
      work.partitions.close();
    }
    if (overflow != null) {
      reader.dealAll(table, overflow, null);
      clearTable();
      for (int partition = 0; partition < overflow.count(); partition++) {
        waiting.push(new Work(overflow, partition));
      }
      overflow = null;
    }
  }

  private void clearTable() {
    table.clear();
    index.clear();
  }
}
