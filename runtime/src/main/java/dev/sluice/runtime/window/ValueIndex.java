package dev.sluice.runtime.window;

import dev.sluice.runtime.bucket.OpenPage;
import dev.sluice.runtime.sort.SortedRows;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Vector;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Numbers the rows in which a column is not NULL, so that IGNORE NULLS is arithmetic on those
 * numbers, however long the gaps. It keeps a count for each page.
 */
final class ValueIndex {
  private final SortedRows rows;
  private final int column;

  /** For each page, and for the end, how many values come before it. */
  private final long[] before;

  ValueIndex(SortedRows rows, int column) {
    this.rows = rows;
    this.column = column;
    this.before = new long[rows.pageCount() + 1];
  }

  void survey(int page, Batch batch) {
    before[page + 1] = valueRows(batch).length;
  }

  void endSurvey() {
    for (int page = 1; page < before.length; page++) {
      before[page] += before[page - 1];
    }
  }

  private int[] valueRows(Batch batch) {
    Vector values = batch.column(column);
    return IntStream.range(0, batch.rows()).filter(row -> !values.isNull(row)).toArray();
  }

  /** One worker's view of the index. It remembers one page, so ascending questions are cheap. */
  final class Reader {
    private int page = -1;
    private int[] valueRows = {};

    /** For each position, how many values come before it. */
    long[] numbers(long[] positions) {
      long[] numbers = new long[positions.length];
      for (int i = 0; i < numbers.length; i++) {
        int holder = rows.pageOf(positions[i]);
        int row = (int) (positions[i] - rows.start(holder));
        int found = row == 0 ? 0 : Arrays.binarySearch(valueRowsOf(holder), row);
        numbers[i] = before[holder] + (found >= 0 ? found : -found - 1);
      }
      return numbers;
    }

    /** The position of the value that has this many before it. */
    long position(long number) {
      int low = 0;
      for (int high = rows.pageCount() - 1; low < high; ) {
        int middle = (low + high) >>> 1;
        if (before[middle + 1] > number) {
          high = middle;
        } else {
          low = middle + 1;
        }
      }
      return rows.start(low) + valueRowsOf(low)[(int) (number - before[low])];
    }

    private int[] valueRowsOf(int wanted) {
      if (page != wanted) {
        try (OpenPage opened = rows.open(wanted)) {
          valueRows = valueRows(opened.rows());
          page = wanted;
        }
      }
      return valueRows;
    }
  }
}
