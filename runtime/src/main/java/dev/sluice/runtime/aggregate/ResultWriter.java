package dev.sluice.runtime.aggregate;

import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.ScratchBatch;
import dev.sluice.runtime.vector.Vector;

/** Makes the output rows of finished groups, for one worker. */
final class ResultWriter implements AutoCloseable {
  private final GroupLayout layout;
  private final int calls;
  private final GroupReader reader;
  private final ScratchBatch results;

  ResultWriter(Reservation memory, GroupLayout layout) {
    this.layout = layout;
    this.calls = layout.aggregates().resultTypes().size();
    this.reader = new GroupReader(memory, layout);
    this.results = new ScratchBatch(memory, layout.aggregates().resultTypes());
  }

  /** The output for some positions, valid until the next call or a change to the table. */
  Batch write(GroupTable table, int from, int count) {
    Batch groups = reader.read(table, from, count);
    Batch states = layout.statesOf(groups);
    BatchBuffer out = results.take(count);
    int keys = layout.keyTypes().size();
    Vector[] columns = new Vector[keys + calls];
    for (int key = 0; key < keys; key++) {
      columns[key] = groups.column(key);
    }
    for (int call = 0; call < calls; call++) {
      layout.aggregates().finish(call, states, out.column(call));
      columns[keys + call] = out.column(call).view();
    }
    return new Batch(count, columns);
  }

  @Override
  public void close() {
    reader.close();
    results.close();
  }
}
