package dev.sluice.runtime.join;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Vector;
import java.util.Arrays;
import java.util.List;

/** The columns of a table that is being built. Workers may write different rows at once. */
final class TableColumns {
  private final int capacity;
  private final Vector[] columns;

  /** A key whose code is exact is left out, unless the join puts it out. */
  TableColumns(
      JoinLayout layout,
      boolean exactCodes,
      List<BatchBuffer> chunks,
      int capacity,
      Reservation memory) {
    this.capacity = capacity;
    columns = new Vector[layout.stored.length];
    for (int c = 0; c < columns.length; c++) {
      boolean needed = layout.payload.get(c) || !exactCodes;
      long values = needed ? memory.allocate(8L * capacity).address() : 0;
      long nulls = needed && mayHaveNulls(chunks, c) ? memory.allocate(capacity).address() : 0;
      columns[c] = new Vector(layout.storedTypes.get(c), values, nulls);
    }
  }

  boolean isEmpty() {
    return Arrays.stream(columns).allMatch(column -> column.values() == 0);
  }

  Batch view() {
    return new Batch(capacity, columns);
  }

  /** Writes each row of a chunk to its place. */
  void scatter(Batch chunk, int[] places) {
    for (int c = 0; c < columns.length; c++) {
      scatter(chunk.column(c), chunk.rows(), places, columns[c]);
    }
  }

  void copyRow(int from, int to) {
    for (Vector column : columns) {
      if (column.values() != 0) {
        Memory.putWord(column.values(), to, column.get(from));
      }
      if (column.mayHaveNulls()) {
        Memory.putByte(column.nulls() + to, Memory.getByte(column.nulls() + from));
      }
    }
  }

  private static void scatter(Vector from, int count, int[] places, Vector to) {
    long source = from.values();
    long target = to.values();
    for (int row = 0; target != 0 && row < count; row++) {
      Memory.putWord(target, places[row], Memory.getWord(source, row));
    }
    for (int row = 0; to.mayHaveNulls() && row < count; row++) {
      Memory.putByte(to.nulls() + places[row], (byte) (from.isNull(row) ? 1 : 0));
    }
  }

  private static boolean mayHaveNulls(List<BatchBuffer> chunks, int column) {
    return chunks.stream().anyMatch(chunk -> chunk.column(column).view().mayHaveNulls());
  }
}
