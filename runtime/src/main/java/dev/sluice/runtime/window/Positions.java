package dev.sluice.runtime.window;

import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.ScratchBatch;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Some rows, and where each stands among all the sorted rows. Every end is exclusive.
 *
 * @param denseRank how many sets of peers the row's partition has up to and with the row's own
 */
record Positions(
    Batch rows,
    long[] own,
    long[] partitionStart,
    long[] partitionEnd,
    long[] peerStart,
    long[] peerEnd,
    long[] denseRank) {

  int count() {
    return own.length;
  }

  Positions slice(int from, int to) {
    return from == 0 && to == count()
        ? this
        : map(rows.slice(from, to - from), all -> Arrays.copyOfRange(all, from, to));
  }

  /** Only the rows that start a partition. */
  Positions partitionHeads(ScratchBatch scratch) {
    int[] heads = IntStream.range(0, count()).filter(i -> own[i] == partitionStart[i]).toArray();
    return map(
        scratch.take(heads.length).gather(rows, heads, heads.length),
        all -> Arrays.stream(heads).mapToLong(i -> all[i]).toArray());
  }

  private Positions map(Batch someRows, UnaryOperator<long[]> some) {
    return new Positions(
        someRows,
        some.apply(own),
        some.apply(partitionStart),
        some.apply(partitionEnd),
        some.apply(peerStart),
        some.apply(peerEnd),
        some.apply(denseRank));
  }
}
