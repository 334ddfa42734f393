package dev.sluice.cluster.balance;

import java.util.List;

/**
 * What is known of a bucket before the join.
 *
 * @param output the pairs that it is predicted to give
 * @param rowsAt how many of its rows, of both sides, each node holds
 */
public record BucketLoad(long buildRows, long probeRows, double output, List<Long> rowsAt) {
  /** Each output row costs its later operators too, so it weighs more than an input row. */
  private static final double INPUT_WEIGHT = 0.125;

  double weight() {
    return output + INPUT_WEIGHT * (buildRows + probeRows);
  }
}
