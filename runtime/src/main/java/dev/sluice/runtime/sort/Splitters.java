package dev.sluice.runtime.sort;

import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Rows that cut an ordering into buckets: bucket {@code b} lies between splitters {@code b - 1} and
 * {@code b}. Any thread may use them.
 *
 * <p>A row that equals some splitters may go on any side of them, and is given one by chance. With
 * splitters 3, 7, 7, 7, the sevens spread over buckets 1 to 4, so no key is too frequent to share.
 */
final class Splitters implements AutoCloseable {
  private final RowOrder order;
  private final BatchBuffer buffer;
  private final Batch rows;
  private final long[] prefixes;

  /** For each splitter, the position after the last one that equals it. */
  private final int[] equalUntil;

  /** Picks splitters that cut the sample into equal parts. */
  Splitters(SortSetup setup, Batch sample, int buckets) {
    order = setup.order();
    int[] sorted = BatchSort.sort(sample, order);
    int[] picked = new int[buckets - 1];
    Arrays.setAll(picked, i -> sorted[(int) ((i + 1L) * sorted.length / buckets)]);
    buffer = setup.copy(sample, picked, picked.length);
    rows = buffer.view();
    prefixes = new long[picked.length];
    order.prefixes(rows, prefixes);
    equalUntil = new int[picked.length];
    for (int i = picked.length - 1; i >= 0; i--) {
      boolean repeated = i + 1 < picked.length && order.compare(rows, i, rows, i + 1) == 0;
      equalUntil[i] = repeated ? equalUntil[i + 1] : i + 1;
    }
  }

  /** The bucket of each row. */
  int[] classify(Batch batch, SplittableRandom random) {
    long[] rowPrefixes = new long[batch.rows()];
    order.prefixes(batch, rowPrefixes);
    int[] buckets = new int[batch.rows()];
    for (int row = 0; row < buckets.length; row++) {
      int below = countBelow(rowPrefixes[row]);
      boolean unsettled = below < prefixes.length && prefixes[below] == rowPrefixes[row];
      buckets[row] = unsettled ? settle(batch, row, below, random) : below;
    }
    return buckets;
  }

  @Override
  public void close() {
    buffer.close();
  }

  /** A binary search whose only branch is the loop's, and so is never mispredicted. */
  private int countBelow(long prefix) {
    int first = 0;
    for (int count = prefixes.length; count > 1; count -= count / 2) {
      first += prefixes[first + count / 2 - 1] < prefix ? count / 2 : 0;
    }
    return first + (prefixes[first] < prefix ? 1 : 0);
  }

  /** Goes on by whole rows, among the splitters from {@code first} that have the row's prefix. */
  private int settle(Batch batch, int row, int first, SplittableRandom random) {
    int low = first;
    int high = prefixes.length;
    boolean equal = false;
    while (low < high) {
      int middle = (low + high) >>> 1;
      int side = prefixes[middle] > prefixes[first] ? -1 : order.compare(batch, row, rows, middle);
      if (side > 0) {
        low = middle + 1;
      } else {
        high = middle;
        equal = side == 0;
      }
    }
    return equal ? random.nextInt(low, equalUntil[low] + 1) : low;
  }
}
