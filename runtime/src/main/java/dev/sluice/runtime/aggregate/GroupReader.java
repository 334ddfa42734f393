package dev.sluice.runtime.aggregate;

import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.DistinctSketch;
import dev.sluice.runtime.vector.ScratchBatch;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** Reads the groups of tables as rows, for one worker. */
final class GroupReader implements AutoCloseable {
  private static final int KEYS_AT_A_TIME = 1024;

  private final ScratchBatch rows;
  private final GroupLayout layout;
  private int[] groups = {};
  private long[] hashes = {};

  GroupReader(Reservation memory, GroupLayout layout) {
    this.layout = layout;
    this.rows = new ScratchBatch(memory, layout.rowTypes());
  }

  /** The groups in some positions, valid until the next call or a change to the table. */
  Batch read(GroupTable table, int from, int count) {
    if (groups.length < count) {
      groups = new int[count];
    }
    for (int i = 0; i < count; i++) {
      groups[i] = table.group(from + i);
    }
    return table.read(groups, count, rows.take(count));
  }

  /** Shows the keys of all groups, some at a time, each time with the position of the first. */
  void forEachKeys(GroupTable table, ObjIntConsumer<Batch> action) {
    for (int from = 0; from < table.size(); from += KEYS_AT_A_TIME) {
      action.accept(
          layout.keysOf(read(table, from, Math.min(KEYS_AT_A_TIME, table.size() - from))), from);
    }
  }

  /** Copies a run's worth of groups to the partitions, and shows their hashes to the sketch. */
  void deal(GroupTable table, int from, Partitions partitions, @Nullable DistinctSketch sketch) {
    int count = Math.min(Partitions.RUN_GROUPS, table.size() - from);
    Batch batch = read(table, from, count);
    if (hashes.length < count) {
      hashes = new long[count];
    }
    HashedGroupIndex.hash(layout.keysOf(batch), hashes);
    if (sketch != null) {
      sketch.add(hashes, count);
    }
    partitions.add(batch, hashes);
  }

  /** Copies all of a table's groups to the partitions. */
  void dealAll(GroupTable table, Partitions partitions, @Nullable DistinctSketch sketch) {
    for (int from = 0; from < table.size(); from += Partitions.RUN_GROUPS) {
      deal(table, from, partitions, sketch);
    }
  }

  @Override
  public void close() {
    rows.close();
  }
}
