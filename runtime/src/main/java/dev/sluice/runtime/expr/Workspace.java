package dev.sluice.runtime.expr;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Values;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where compiled expressions get their buffers. */
record Workspace(Reservation memory, int batchRows) {
  /** The given buffer if it holds that many rows, otherwise a new one in its place. */
  VectorBuffer fit(@Nullable VectorBuffer buffer, Type type, int rows) {
    if (buffer != null) {
      if (buffer.capacity() >= rows) {
        return buffer;
      }
      buffer.close();
    }
    return new VectorBuffer(
        memory, type, Math.max(buffer == null ? rows : rows + rows / 2, batchRows));
  }

  /** Rows of constants. */
  Batch rows(List<Type> types, List<List<Expr.Constant>> rows) {
    BatchBuffer buffer = new BatchBuffer(memory, types, rows.size());
    for (int row = 0; row < rows.size(); row++) {
      CancelPoint.checkAt(row);
      for (int c = 0; c < types.size(); c++) {
        Values.set(buffer.column(c), row, rows.get(row).get(c).value());
      }
    }
    buffer.setRows(rows.size());
    return buffer.view();
  }

  /** A column of one or more constants of one type. */
  Vector column(List<Expr.Constant> constants) {
    VectorBuffer buffer = new VectorBuffer(memory, constants.get(0).type(), constants.size());
    for (int row = 0; row < constants.size(); row++) {
      Values.set(buffer, row, constants.get(row).value());
    }
    return buffer.view();
  }
}
