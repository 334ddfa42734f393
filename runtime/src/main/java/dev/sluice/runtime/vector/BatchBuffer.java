package dev.sluice.runtime.vector;

import dev.sluice.runtime.memory.Reservation;
import java.util.List;

/** Writable rows of fixed capacity: an operator's output, or rows that outlive their batch. */
public final class BatchBuffer implements AutoCloseable {
  private final VectorBuffer[] columns;
  private final int capacity;
  private int rows;

  public BatchBuffer(Reservation memory, List<Type> types, int capacity) {
    this.capacity = capacity;
    this.columns = new VectorBuffer[types.size()];
    for (int c = 0; c < columns.length; c++) {
      columns[c] = new VectorBuffer(memory, types.get(c), capacity);
    }
  }

  /** A copy that depends on nothing else. */
  public static BatchBuffer copyOf(Reservation memory, Batch batch) {
    BatchBuffer copy = new BatchBuffer(memory, batch.types(), batch.rows());
    copy.append(batch);
    return copy;
  }

  public VectorBuffer column(int index) {
    return columns[index];
  }

  public int rows() {
    return rows;
  }

  /** Says how many rows were written through {@link #column}. */
  public void setRows(int rows) {
    this.rows = rows;
  }

  /** How many more rows fit. */
  public int room() {
    return capacity - rows;
  }

  /** The bytes of the values in the columns' heaps. */
  public long heapBytes() {
    long bytes = 0;
    for (VectorBuffer column : columns) {
      bytes += column.heapBytes();
    }
    return bytes;
  }

  public void reset() {
    rows = 0;
    for (VectorBuffer column : columns) {
      column.reset();
    }
  }

  /** Copies in all rows of a batch, heap values too. They must fit. */
  public void append(Batch batch) {
    for (int c = 0; c < columns.length; c++) {
      columns[c].copy(batch.column(c), batch.rows(), rows);
    }
    rows += batch.rows();
  }

  /** Resets, then takes the listed rows. The result is valid only while the source is. */
  public Batch gather(Batch source, int[] selected, int count) {
    for (int c = 0; c < columns.length; c++) {
      columns[c].gather(source.column(c), selected, count);
    }
    rows = count;
    return view();
  }

  public Batch view() {
    Vector[] views = new Vector[columns.length];
    for (int c = 0; c < views.length; c++) {
      views[c] = columns[c].view();
    }
    return new Batch(rows, views);
  }

  @Override
  public void close() {
    for (VectorBuffer column : columns) {
      column.close();
    }
  }
}
