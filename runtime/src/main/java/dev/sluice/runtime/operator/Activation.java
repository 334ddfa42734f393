package dev.sluice.runtime.operator;

import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;

/**
 * Work for one operator that any worker can take over, because it owns a copy of its rows. A worker
 * that keeps its work to itself never makes one.
 */
public class Activation implements AutoCloseable {
  private final BatchBuffer rows;

  public Activation(Reservation memory, Batch rows) {
    this.rows = BatchBuffer.copyOf(memory, rows);
  }

  public final Batch rows() {
    return rows.view();
  }

  @Override
  public final void close() {
    rows.close();
  }
}
