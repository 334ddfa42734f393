package dev.sluice.adapter.client;

import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Values;
import dev.sluice.runtime.vector.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Rows on the Java heap. A client may close a result on one thread while another reads it; reading
 * a copy makes that harmless, without a lock for each cell.
 */
public final class Page {
  public static final Page EMPTY = new Page(0, new Column[0]);

  private final int rows;
  private final Column[] columns;

  private Page(int rows, Column[] columns) {
    this.rows = rows;
    this.columns = columns;
  }

  public static Page copyOf(Batch batch) {
    Column[] columns = new Column[batch.width()];
    for (int c = 0; c < columns.length; c++) {
      columns[c] = new Column(batch.column(c).type(), batch.rows());
      columns[c].fill(batch.column(c));
    }
    return new Page(batch.rows(), columns);
  }

  /** Rows of text, whole numbers and truth values. A row that ends early is NULL from there on. */
  public static Page of(List<Field> fields, List<@Nullable Object[]> rows) {
    Column[] columns = new Column[fields.size()];
    for (int c = 0; c < columns.length; c++) {
      columns[c] = new Column(fields.get(c).type(), rows.size());
      for (int row = 0; row < rows.size(); row++) {
        columns[c].set(row, c < rows.get(row).length ? rows.get(row)[c] : null);
      }
    }
    return new Page(rows.size(), columns);
  }

  public int rows() {
    return rows;
  }

  public Column column(int index) {
    return columns[index];
  }

  /** Plain values stay words; those of a type that may refer to native memory become objects. */
  public static final class Column {
    private final Type type;
    private final boolean[] nulls;
    private final long[] words;
    private final Object[] objects;

    private Column(Type type, int rows) {
      this.type = type;
      this.nulls = new boolean[rows];
      this.words = new long[type.usesHeap() ? 0 : rows];
      this.objects = new Object[type.usesHeap() ? rows : 0];
    }

    public Type type() {
      return type;
    }

    public boolean isNull(int row) {
      return nulls[row];
    }

    /** The word of a value whose type does not use the heap. */
    public long word(int row) {
      return words[row];
    }

    /** A value that is not NULL, in the class that {@link Values} names. */
    public Object value(int row) {
      return words.length == 0 ? objects[row] : Values.box(type, words[row]);
    }

    private void fill(Vector vector) {
      if (vector.mayHaveNulls()) {
        for (int row = 0; row < nulls.length; row++) {
          nulls[row] = vector.isNull(row);
        }
      }
      for (int row = 0; row < words.length; row++) {
        words[row] = vector.get(row);
      }
      for (int row = 0; row < objects.length; row++) {
        long word = vector.get(row);
        boolean repeated = row > 0 && word == vector.get(row - 1);
        objects[row] = repeated ? objects[row - 1] : Values.box(type, word);
      }
    }

    private void set(int row, @Nullable Object value) {
      if (value == null) {
        nulls[row] = true;
      } else if (value instanceof Number number) {
        words[row] = number.longValue();
      } else if (value instanceof Boolean truth) {
        words[row] = truth ? 1 : 0;
      } else {
        objects[row] = value;
      }
    }
  }
}
