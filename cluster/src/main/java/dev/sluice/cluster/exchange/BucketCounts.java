package dev.sluice.cluster.exchange;

import java.util.Arrays;
import java.util.List;

/**
 * What one node holds of a stage's rows.
 *
 * <p>The sketch predicts a join's output without looking at any key twice. Each key adds +1 or −1,
 * by its hash, to one of its bucket's cells. In the product of the two sides' cells, a key that
 * both have gives its count on one side times its count on the other, while the products of
 * different keys cancel out on average.
 *
 * @param rows for each bucket
 * @param sketch {@link #CELLS} for each bucket
 */
@SuppressWarnings("ArrayRecordComponent")
public record BucketCounts(long[] rows, long[] sketch, long bytes) {
  static final int CELLS = 32;

  /** All nodes' rows together. */
  public static BucketCounts sum(List<BucketCounts> parts) {
    long[] rows = new long[parts.get(0).rows.length];
    long[] sketch = new long[parts.get(0).sketch.length];
    for (BucketCounts part : parts) {
      Arrays.setAll(rows, bucket -> rows[bucket] + part.rows[bucket]);
      Arrays.setAll(sketch, cell -> sketch[cell] + part.sketch[cell]);
    }
    return new BucketCounts(rows, sketch, parts.stream().mapToLong(BucketCounts::bytes).sum());
  }

  public long totalRows() {
    return Arrays.stream(rows).sum();
  }

  public double rowBytes() {
    return Math.max(8, (double) bytes / Math.max(1, totalRows()));
  }

  /** The predicted pairs of one bucket of this side and the other. */
  public double pairs(int bucket, BucketCounts other) {
    double pairs = 0;
    for (int cell = bucket * CELLS; cell < (bucket + 1) * CELLS; cell++) {
      pairs += (double) sketch[cell] * other.sketch[cell];
    }
    return Math.max(0, pairs);
  }
}
