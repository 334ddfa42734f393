package dev.sluice.runtime.vector;

import dev.sluice.runtime.memory.Reservation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A {@link BatchBuffer} that grows with the batches that pass through it, from nothing. */
public final class ScratchBatch implements AutoCloseable {
  private final Reservation memory;
  private final List<Type> types;
  private @Nullable BatchBuffer buffer;
  private int capacity;

  public ScratchBatch(Reservation memory, List<Type> types) {
    this.memory = memory;
    this.types = types;
  }

  /** An empty buffer with room for that many rows. It ends whatever the last one held. */
  public BatchBuffer take(int rows) {
    if (buffer == null || rows > capacity) {
      close();
      capacity = Math.max(rows, 2 * capacity);
      buffer = new BatchBuffer(memory, types, capacity);
    }
    buffer.reset();
    return buffer;
  }

  @Override
  public void close() {
    if (buffer != null) {
      buffer.close();
      buffer = null;
    }
  }
}
