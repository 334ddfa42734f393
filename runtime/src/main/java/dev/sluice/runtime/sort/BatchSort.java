package dev.sluice.runtime.sort;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.plan.SortKey;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/**
 * Sorts the rows of one batch, a digit (see {@link RowOrder}) at a time: all rows by the first,
 * then each stretch of rows that tie by the next, and so on. No rows are ever compared.
 */
public final class BatchSort {
  /** Positions whose rows agree on all that comes before a digit of a key. */
  private record Tie(int from, int to, int key, int digit) {}

  private final Batch batch;
  private final RowOrder order;
  private final int[] rows;
  private final long[] digits;
  private final RadixSort radix;

  /** Not the call stack, because long texts may tie for any number of digits. */
  private final Deque<Tie> ties = new ArrayDeque<>();

  private BatchSort(Batch batch, RowOrder order) {
    this.batch = batch;
    this.order = order;
    rows = new int[batch.rows()];
    Arrays.setAll(rows, row -> row);
    RadixSort.Scratch scratch = RadixSort.Scratch.of(rows.length);
    digits = scratch.digits();
    radix = new RadixSort(scratch, rows);
  }

  /** The numbers of the rows, in order. */
  public static int[] sort(Batch batch, RowOrder order) {
    BatchSort sort = new BatchSort(batch, order);
    sort.note(0, batch.rows(), 0, 0);
    while (!sort.ties.isEmpty()) {
      CancelPoint.check();
      sort.resolve(sort.ties.pop());
    }
    return sort.rows;
  }

  private void note(int from, int to, int key, int digit) {
    if (to - from > 1 && key < order.keyCount()) {
      ties.push(new Tie(from, to, key, digit));
    }
  }

  private void resolve(Tie tie) {
    SortKey key = order.key(tie.key);
    Vector column = batch.column(key.column());
    int from = tie.from;
    int to = tie.to;
    if (tie.digit == 0 && column.mayHaveNulls()) {
      int border = separateNulls(column, key.nullsFirst(), from, to);
      if (key.nullsFirst()) {
        note(from, border, tie.key + 1, 0);
        from = border;
      } else {
        note(border, to, tie.key + 1, 0);
        to = border;
      }
    }
    Type type = column.type();
    long complement = key.descending() ? -1 : 0;
    for (int i = from; i < to; i++) {
      digits[i] = RowOrder.digit(type, column.get(rows[i]), tie.digit) ^ complement;
    }
    radix.sort(from, to);
    if (type.usesHeap() || tie.key + 1 < order.keyCount()) {
      noteTies(column, tie, from, to);
    }
  }

  /** Moves the NULLs to one end, and returns where they and the values meet. */
  private int separateNulls(Vector column, boolean nullsFirst, int from, int to) {
    int border = from;
    for (int i = from; i < to; i++) {
      int row = rows[i];
      if (column.isNull(row) == nullsFirst) {
        rows[i] = rows[border];
        rows[border++] = row;
      }
    }
    return border;
  }

  private void noteTies(Vector column, Tie tie, int from, int to) {
    int start = from;
    for (int end = from + 1; end <= to; end++) {
      if (end < to && digits[end] == digits[start]) {
        continue;
      }
      if (end - start > 1) {
        boolean more = RowOrder.hasDigitAfter(column.type(), column.get(rows[start]), tie.digit);
        note(start, end, more ? tie.key : tie.key + 1, more ? tie.digit + 1 : 0);
      }
      start = end;
    }
  }
}
