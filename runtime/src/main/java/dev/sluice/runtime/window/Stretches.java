package dev.sluice.runtime.window;

import dev.sluice.runtime.sort.SortedRows;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.Words;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where sorted rows that agree in some columns start and end: partitions, or sets of peers. Only
 * two positions a page are kept, for the stretches that reach into it from before and after; the
 * others are found again from the page itself.
 */
final class Stretches {
  private static final long NONE = -1;

  private final SortedRows rows;
  private final List<Integer> columns;

  /** For each page, the first start of a stretch in it or after it. */
  private final long[] firstStart;

  /** For each page, the last start of a stretch in it or before it. */
  private final long[] lastStart;

  Stretches(SortedRows rows, List<Integer> columns) {
    this.rows = rows;
    this.columns = columns;
    firstStart = new long[rows.pageCount() + 1];
    lastStart = new long[rows.pageCount()];
  }

  /**
   * Notes the starts within a page, and returns which of its rows they are.
   *
   * @param before the last row of the page before, if there is one
   */
  boolean[] survey(int page, Batch batch, @Nullable Batch before) {
    boolean[] starts = startsWithin(batch);
    starts[0] =
        before == null
            || columns.stream().anyMatch(c -> differ(before.column(c), 0, batch.column(c), 0));
    firstStart[page] = NONE;
    lastStart[page] = NONE;
    for (int row = 0; row < starts.length; row++) {
      if (starts[row]) {
        lastStart[page] = rows.start(page) + row;
        firstStart[page] = firstStart[page] == NONE ? lastStart[page] : firstStart[page];
      }
    }
    return starts;
  }

  /** Fills in the pages in which no stretch starts, once all have been surveyed. */
  void endSurvey() {
    int pages = rows.pageCount();
    firstStart[pages] = rows.start(pages);
    for (int page = pages - 1; page >= 0; page--) {
      firstStart[page] = firstStart[page] == NONE ? firstStart[page + 1] : firstStart[page];
    }
    for (int page = 1; page < pages; page++) {
      lastStart[page] = Math.max(lastStart[page], lastStart[page - 1]);
    }
  }

  /** Writes the start and the end of each row's stretch. */
  void locate(int page, Batch batch, long[] start, long[] end) {
    boolean[] starts = startsWithin(batch);
    long first = rows.start(page);
    start[0] = firstStart[page] == first ? first : lastStart[page - 1];
    for (int row = 1; row < starts.length; row++) {
      start[row] = starts[row] ? first + row : start[row - 1];
    }
    end[starts.length - 1] = firstStart[page + 1];
    for (int row = starts.length - 1; row > 0; row--) {
      end[row - 1] = starts[row] ? first + row : end[row];
    }
  }

  private boolean[] startsWithin(Batch batch) {
    boolean[] starts = new boolean[batch.rows()];
    for (int c : columns) {
      Vector column = batch.column(c);
      for (int row = 1; row < starts.length; row++) {
        starts[row] |= differ(column, row - 1, column, row);
      }
    }
    return starts;
  }

  private static boolean differ(Vector a, int rowA, Vector b, int rowB) {
    long x = a.get(rowA);
    long y = b.get(rowB);
    return a.isNull(rowA) != b.isNull(rowB) || (x != y && Words.compare(a.type(), x, y) != 0);
  }
}
