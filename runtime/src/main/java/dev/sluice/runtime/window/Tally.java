package dev.sluice.runtime.window;

import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Text;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.Words;
import java.util.Objects;

/**
 * What one pass over sorted values finds.
 *
 * @param distinct how many stretches of equal values there are
 * @param mostFrequent where the first of the longest stretches starts
 */
record Tally(long distinct, long mostFrequent) {

  static Tally of(Holistic.Sequence values, long from, long to) {
    long stretches = 0;
    long start = from;
    long longestStart = from;
    long longest = 0;
    Object previous = null;
    for (long number = from; number < to; ) {
      Batch batch = values.read(number, to);
      Vector column = batch.column(0);
      for (int row = 0; row < batch.rows(); row++, number++) {
        boolean same =
            row == 0
                ? Objects.deepEquals(previous, copy(column, 0))
                : Words.compare(column.type(), column.get(row - 1), column.get(row)) == 0;
        if (!same) {
          start = number;
          stretches++;
        }
        if (number - start >= longest) {
          longestStart = start;
          longest = number - start + 1;
        }
      }
      previous = copy(column, batch.rows() - 1);
    }
    return new Tally(stretches, longestStart);
  }

  /** A form of a value that outlives its batch, and equals others as the value does. */
  private static Object copy(Vector column, int row) {
    Type type = column.type();
    long word = column.get(row);
    if (type.usesHeap() && Heap.isReference(word)) {
      return Text.toBytes(word);
    }
    return type.isFloating() ? Words.canonicalDouble(word) : word;
  }
}
