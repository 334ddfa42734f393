package dev.sluice.runtime.vector;

import java.util.Arrays;
import java.util.List;

/**
 * Some rows, column by column; there may be no columns. A batch is borrowed: it, and the heap
 * values that it refers to, stay valid only until whoever produced it is called again. To keep
 * rows, copy them to a {@link BatchBuffer}.
 */
public final class Batch {
  private final int rows;
  private final Vector[] columns;

  public Batch(int rows, Vector... columns) {
    this.rows = rows;
    this.columns = columns;
  }

  public int rows() {
    return rows;
  }

  public int width() {
    return columns.length;
  }

  public Vector column(int index) {
    return columns[index];
  }

  public List<Type> types() {
    return Arrays.stream(columns).map(Vector::type).toList();
  }

  /** A view of {@code count} rows, starting at {@code from}. */
  public Batch slice(int from, int count) {
    if (from == 0) {
      return count == rows ? this : new Batch(count, columns);
    }
    Vector[] sliced = new Vector[columns.length];
    for (int c = 0; c < sliced.length; c++) {
      sliced[c] = columns[c].skip(from);
    }
    return new Batch(count, sliced);
  }

  /** A view of some columns, in the given order. */
  public Batch select(int... indexes) {
    Vector[] selected = new Vector[indexes.length];
    for (int c = 0; c < selected.length; c++) {
      selected[c] = columns[indexes[c]];
    }
    return new Batch(rows, selected);
  }
}
