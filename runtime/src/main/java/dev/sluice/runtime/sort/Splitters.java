package dev.sluice.runtime.sort;

import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Rows that cut an ordering into buckets: bucket {@code b} lies between splitters {@code b - 1} and
 * {@code b}. Any thread may use them.
 *
 * <p>Rows that equal some splitters may go on any side of them, and are spread evenly. With
 * splitters 3, 7, 7, 7, a quarter of the sevens goes to each of buckets 1 to 4, so no key is too
 * frequent to share.
 */
final class Splitters implements AutoCloseable {
  private final RowOrder order;
  private final BatchBuffer buffer;
  private final Batch rows;

  /** Picks splitters that cut the sample into equal parts. */
  Splitters(SortSetup setup, Batch sample, int buckets) {
    order = setup.order();
    int[] sorted = BatchSort.sort(sample, order);
    int[] picked = new int[buckets - 1];
    Arrays.setAll(picked, i -> sorted[(int) ((i + 1L) * sorted.length / buckets)]);
    buffer = setup.copy(sample, picked, picked.length);
    rows = buffer.view();
  }

  /**
   * Where each bucket starts among a batch's rows, and then where the last ends.
   *
   * @param sorted the numbers of the rows, in order
   */
  int[] cut(Batch batch, int[] sorted, SplittableRandom random) {
    int[] starts = new int[rows.rows() + 2];
    int tiesEnd = 0;
    for (int first = 0, end = 1; first < rows.rows(); first = end++) {
      while (end < rows.rows() && order.compare(rows, first, rows, end) == 0) {
        end++;
      }
      int tiesStart = search(batch, sorted, tiesEnd, first, 0);
      tiesEnd = search(batch, sorted, tiesStart, first, 1);
      int shares = end - first + 1;
      // Chance decides who gets the odd rows, or a batch of one row would always go the same way.
      long rounding = random.nextInt(shares);
      for (int share = 1; share < shares; share++) {
        starts[first + share] =
            tiesStart + (int) (((long) (tiesEnd - tiesStart) * share + rounding) / shares);
      }
    }
    starts[starts.length - 1] = sorted.length;
    return starts;
  }

  @Override
  public void close() {
    buffer.close();
  }

  /** The first position whose row compares with a splitter as {@code least} or more. */
  private int search(Batch batch, int[] sorted, int from, int splitter, int least) {
    int low = from;
    int high = sorted.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (order.compare(batch, sorted[middle], rows, splitter) >= least) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
