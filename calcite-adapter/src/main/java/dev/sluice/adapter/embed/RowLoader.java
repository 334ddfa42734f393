package dev.sluice.adapter.embed;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.table.MemoryTable;
import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import java.util.List;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.jspecify.annotations.Nullable;

/** Copies a host's rows into a table in memory. */
final class RowLoader {
  /** Few enough that the rows are still in the processor's cache for their last column. */
  private static final int ROWS = 256;

  private final String name;
  private final List<Field> fields;
  private final Reservation memory;

  /** Column by column, because a host may fill the same array again for its next row. */
  private final @Nullable Object[][] pending;

  RowLoader(String name, List<Field> fields, Reservation memory) {
    this.name = name;
    this.fields = fields;
    this.memory = memory;
    this.pending = new Object[fields.size()][ROWS];
  }

  Table load(Enumerable<?> source, Runnable checkCancelled) {
    List<Type> types = fields.stream().map(Field::type).toList();
    try (Enumerator<?> rows = source.enumerator();
        BatchBuffer buffer = new BatchBuffer(memory, types, ROWS);
        MemoryTable.Appender table = MemoryTable.empty(name, fields).appender(memory)) {
      int count;
      do {
        checkCancelled.run();
        count = gather(rows);
        table.add(convert(count, buffer));
      } while (count == ROWS);
      return table.finish();
    }
  }

  private int gather(Enumerator<?> rows) {
    int count = 0;
    for (; count < ROWS && rows.moveNext(); count++) {
      Object row = rows.current();
      if (row instanceof Object[] values) {
        for (int c = 0; c < pending.length; c++) {
          pending[c][count] = values[c];
        }
      } else {
        pending[0][count] = row;
      }
    }
    return count;
  }

  private Batch convert(int count, BatchBuffer buffer) {
    buffer.reset();
    for (int c = 0; c < pending.length; c++) {
      try {
        HostValues.put(pending[c], count, buffer.column(c));
      } catch (ClassCastException | ArithmeticException e) {
        throw new SluiceException(
            ErrorCode.INVALID_CAST,
            "The host's column %s has a value that does not fit its declared type: %s"
                .formatted(fields.get(c).name(), e.getMessage()),
            e);
      }
    }
    buffer.setRows(count);
    return buffer.view();
  }
}
