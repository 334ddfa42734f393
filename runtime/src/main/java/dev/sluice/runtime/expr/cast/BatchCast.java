package dev.sluice.runtime.expr.cast;

import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;
import java.util.ArrayList;
import java.util.List;

/** Casts the columns of batches that leave the engine for a place that lacks their types. */
public final class BatchCast implements AutoCloseable {
  private final Reservation memory;
  private final List<Type> types;
  private final List<VectorBuffer> buffers = new ArrayList<>();

  public BatchCast(Reservation memory, List<Type> types) {
    this.memory = memory;
    this.types = types;
  }

  /** The result is valid until the next call, and no longer than the batch. */
  public Batch apply(Batch batch) {
    close();
    Vector[] columns = new Vector[batch.width()];
    for (int c = 0; c < columns.length; c++) {
      columns[c] = batch.column(c);
      if (!columns[c].type().equals(types.get(c))) {
        VectorBuffer buffer = new VectorBuffer(memory, types.get(c), batch.rows());
        buffers.add(buffer);
        columns[c] =
            Casts.kernel(columns[c].type(), buffer.type())
                .apply(new Vector[] {columns[c]}, batch.rows(), buffer);
      }
    }
    return new Batch(batch.rows(), columns);
  }

  @Override
  public void close() {
    buffers.forEach(VectorBuffer::close);
    buffers.clear();
  }
}
