package dev.sluice.runtime.operator;

import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;

/**
 * The rows of an activation, copied so that any worker can take them over. A worker that keeps its
 * work to itself never makes one.
 */
public class ActivationBuffer implements AutoCloseable {
  private final BatchBuffer rows;

  public ActivationBuffer(Reservation memory, Batch rows) {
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
