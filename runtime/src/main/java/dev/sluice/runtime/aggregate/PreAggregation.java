package dev.sluice.runtime.aggregate;

import dev.sluice.runtime.accumulator.FilterMask;
import dev.sluice.runtime.accumulator.StateAddresses;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.SinkTask;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.DistinctSketch;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One worker's share of the input, grouped as far as that pays. A table that is full is emptied
 * into the partitions, and a sketch of all the keys that have left says how to go on:
 *
 * <ul>
 *   <li>if nearly every key was new, looking them up was wasted, and each becomes a group unasked;
 *   <li>if the same keys keep leaving, the table was too small, and may grow.
 * </ul>
 */
final class PreAggregation extends SinkTask implements AutoCloseable {
  private static final int SKETCH_BITS = 10;

  private final GroupLayout layout;
  private final int[] keyColumns;
  private final long maxBytes;
  private final Partitions partitions;
  private final GroupTable table;
  private final AdaptiveIndex index;
  private final RepeatIndex repeats;
  private final FilterMask mask;
  private final GroupReader reader;
  private int[] groups = {};
  private int[] everyRow = {};

  private @Nullable DistinctSketch keysGone;
  private long keysAsked;
  private long groupsGone;
  private long maxGroups = Partitions.RUN_GROUPS;
  private boolean looksUp = true;

  PreAggregation(
      GroupLayout layout,
      int[] keyColumns,
      Reservation memory,
      long maxBytes,
      Partitions partitions) {
    this.layout = layout;
    this.keyColumns = keyColumns;
    this.maxBytes = maxBytes;
    this.partitions = partitions;
    table = new GroupTable(memory, layout);
    reader = new GroupReader(memory, layout);
    index = new AdaptiveIndex(memory, table, layout.keyTypes(), reader, maxBytes);
    repeats = new RepeatIndex(memory, layout.keyTypes(), this::findOrAppend);
    mask = new FilterMask(memory);
  }

  GroupTable table() {
    return table;
  }

  @Override
  protected void consume(Batch input) {
    emptyIfFull(input.rows());
    StateAddresses states = find(input.select(keyColumns));
    if (table.size() == 1) {
      layout.aggregates().addToOne(input, states, mask);
    } else {
      layout.aggregates().add(input, states, mask);
    }
  }

  /** Takes in the rows of groups from another table. No key may be left twice in this one. */
  void merge(Batch rows) {
    layout.aggregates().merge(layout.statesOf(rows), find(layout.keysOf(rows)));
  }

  /** Lets go of everything but the table. */
  void endInput() {
    index.close();

    reader.close();
  }

  @Override
  public void close() {
    endInput();
    table.close();
  }

  private StateAddresses find(Batch keys) {
    if (groups.length < keys.rows()) {
      groups = new int[keys.rows()];
    }
    // Without keys there is one group, and it is 0, as the array says already.
    if (keys.width() > 0) {
      repeats.find(keys, groups);
    } else if (table.size() == 0) {
      table.append(keys, groups, 1);
    }
    return table.states(groups);
  }

  private void findOrAppend(Batch keys, int[] found) {
    int rows = keys.rows();
    keysAsked += rows;
    if (looksUp) {
      index.find(keys, found);
      return;
    }
    if (everyRow.length < rows) {
      everyRow = IntStream.range(0, rows).toArray();
    }
    for (int row = 0; row < rows; row++) {
      found[row] = table.group(table.size() + row);
    }
    table.append(keys, everyRow, rows);
  }

  private void emptyIfFull(int comingRows) {
    boolean crowded = table.size() + comingRows > maxGroups && !(looksUp && index.isDirect());
    if (table.size() == 0 || !(crowded || table.outgrows(maxBytes))) {
      return;
    }
    if (keysGone == null) {
      keysGone = new DistinctSketch(SKETCH_BITS);
    }
    reader.dealAll(table, partitions, keysGone);
    groupsGone += table.size();
    table.clear();
    if (looksUp) {
      index.clear();
    }
    long distinct = keysGone.estimate();
    looksUp = distinct < 0.75 * keysAsked;
    if (groupsGone > 1.5 * distinct) {
      maxGroups = Math.max(maxGroups, 4 * distinct);
    }
  }
}
