package dev.sluice.runtime.accumulator;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.ScratchBatch;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;
import java.util.Arrays;
import java.util.List;

/**
 * Carries out FILTER for one worker, by making an argument NULL in the rows that do not count.
 * Accumulators then need to know nothing of filters.
 */
public final class FilterMask implements AutoCloseable {
  private final ScratchBatch scratch;

  public FilterMask(Reservation memory) {
    scratch = new ScratchBatch(memory, List.of(Type.BIGINT));
  }

  /** The arguments, with the first NULL unless the filter is TRUE. Valid until the next call. */
  Batch apply(Batch arguments, Vector filter) {
    int rows = arguments.rows();
    Vector first = arguments.column(0);
    VectorBuffer masked = scratch.take(rows).column(0);
    long values = masked.values();
    long nulls = masked.nulls();
    for (int row = 0; row < rows; row++) {
      long counts = first.isNull(row) ? 0 : filter.get(row);
      Memory.putWord(values, row, first.get(row) & -counts);
      Memory.putByte(nulls + row, (byte) (counts ^ 1));
    }
    Vector[] columns = new Vector[arguments.width()];
    Arrays.setAll(
        columns, c -> c == 0 ? new Vector(first.type(), values, nulls) : arguments.column(c));
    return new Batch(rows, columns);
  }

  @Override
  public void close() {
    scratch.close();
  }
}
