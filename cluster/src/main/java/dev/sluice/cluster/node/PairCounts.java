package dev.sluice.cluster.node;

import dev.sluice.cluster.exchange.BucketStore;
import dev.sluice.runtime.join.MatchObserver;
import dev.sluice.runtime.vector.Hashing;
import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How many pairs each bucket has given while a sample is probed. */
final class PairCounts {
  private volatile @Nullable AtomicLongArray counts;

  void restart(boolean counting) {
    counts = counting ? new AtomicLongArray(BucketStore.SCHEME.buckets()) : null;
  }

  /** By bucket; empty if nothing was counted. */
  List<Long> totals() {
    AtomicLongArray all = counts;
    return all == null ? List.of() : IntStream.range(0, all.length()).mapToObj(all::get).toList();
  }

  MatchObserver observer() {
    return (keys, rows, matches, count) -> {
      AtomicLongArray all = counts;
      if (all != null) {
        long[] hashes = new long[keys.rows()];
        Hashing.hash(keys, hashes);
        for (int i = 0; i < count; i++) {
          all.addAndGet(BucketStore.SCHEME.bucket(hashes[rows[i]]), matches[i]);
        }
      }
    };
  }
}
