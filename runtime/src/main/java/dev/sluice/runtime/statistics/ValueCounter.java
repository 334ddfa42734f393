package dev.sluice.runtime.statistics;

import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.table.Statistics;
import dev.sluice.runtime.table.ValueRange;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.DistinctSketch;
import dev.sluice.runtime.vector.Hashing;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Counts the values of one column, or the combinations of several, in the rows of a pass. Each
 * worker has its own, and they are merged at the end.
 */
final class ValueCounter implements SamplingPass.Observer {
  private static final int SKETCH_BITS = 14;

  /**
   * Three standard errors of the sketch: an estimate this near a bound is taken to be the bound.
   */
  private static final double TOLERANCE = 0.025;

  private static final int MAX_FREQUENT = 100;

  /** The values in the even and in the odd surveyed parts, which show how fast new ones appear. */
  private final DistinctSketch[] halves = {
    new DistinctSketch(SKETCH_BITS), new DistinctSketch(SKETCH_BITS)
  };

  private final BatchBuffer scratch;
  private final long[] hashes;
  private final LongStream.Builder sample = LongStream.builder();
  private long sampledRows;
  private long rows;
  private long nulls;
  private long min = Long.MAX_VALUE;
  private long max = Long.MIN_VALUE;

  ValueCounter(Reservation memory, List<Type> types, int capacity) {
    this.scratch = new BatchBuffer(memory, types, capacity);
    this.hashes = new long[capacity];
  }

  @Override
  public void observe(SamplingPass.Run run) {
    Vector[] vectors = new Vector[run.chunks().length];
    Arrays.setAll(vectors, c -> run.chunks()[c].view(run.rows(), scratch.column(c)));
    Hashing.hash(new Batch(run.rows(), vectors), hashes);
    int counted = vectors.length == 1 ? observeColumn(vectors[0], run) : run.rows();
    halves[run.ordinal() % 2].add(hashes, counted);
    rows += run.rows();
  }

  ValueCounter merge(ValueCounter other) {
    halves[0].merge(other.halves[0]);
    halves[1].merge(other.halves[1]);
    other.sample.build().forEach(sample);
    sampledRows += other.sampledRows;
    rows += other.rows;
    nulls += other.nulls;
    min = Math.min(min, other.min);
    max = Math.max(max, other.max);
    return this;
  }

  long rows() {
    return rows;
  }

  /** The bounds of the words that were seen, if the column's type has any. */
  ValueRange range() {
    return new ValueRange(min, max);
  }

  /**
   * The statistics of the whole table.
   *
   * @param range certain bounds on its values
   */
  Statistics.Column conclude(long tableRows, @Nullable ValueRange range) {
    double nullShare = (double) nulls / rows;
    double most = tableRows * (1 - nullShare);
    if (range != null) {
      most = Math.min(most, Math.max(0, (double) range.max() - range.min()) + 1);
    }
    double estimate = distinct(tableRows);
    double distinct = estimate > most * (1 - TOLERANCE) ? Math.rint(most) : estimate;
    return new Statistics.Column(distinct, nullShare, range, frequent(distinct));
  }

  /**
   * Extrapolates from how the count grew between half of the surveyed parts and all of them. If it
   * doubled, as for a sorted key, it is taken to grow with the rows; if it stayed, to stay.
   */
  private double distinct(long tableRows) {
    DistinctSketch all = new DistinctSketch(SKETCH_BITS);
    all.merge(halves[0]);
    all.merge(halves[1]);
    double seen = all.estimate();
    double half = Math.max(1, (halves[0].estimate() + halves[1].estimate()) / 2.0);
    double growth = Math.max(0, Math.min(1, Math.log(seen / half) / Math.log(2)));
    return seen * Math.pow((double) tableRows / rows, growth);
  }

  /** The values that the sample has clearly more often than an even spread and chance explain. */
  private Map<Long, Double> frequent(double distinct) {
    long[] sorted = sample.build().sorted().toArray();
    double even = sorted.length / Math.max(1, distinct);
    double threshold = 1.5 * even + (sampledRows == rows ? 0 : 4 + 3 * Math.sqrt(even));
    List<Map.Entry<Long, Double>> common = new ArrayList<>();
    int start = 0;
    for (int end = 1; end <= sorted.length; end++) {
      if (end == sorted.length || sorted[end] != sorted[start]) {
        if (end - start > threshold) {
          common.add(Map.entry(sorted[start], (double) (end - start) / sampledRows));
        }
        start = end;
      }
    }
    return common.stream()
        .sorted(Map.Entry.<Long, Double>comparingByValue().reversed())
        .limit(MAX_FREQUENT)
        .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  /** Moves the hashes of the values that are not NULL to the front, and returns their count. */
  private int observeColumn(Vector column, SamplingPass.Run run) {
    for (int i = 0; i < run.sampled(); i++) {
      if (!column.isNull(run.sample()[i])) {
        sample.add(hashes[run.sample()[i]]);
      }
    }
    sampledRows += run.sampled();
    long low = min;
    long high = max;
    int count = 0;
    for (int row = 0; row < run.rows(); row++) {
      if (!column.isNull(row)) {
        low = Math.min(low, column.get(row));
        high = Math.max(high, column.get(row));
        hashes[count++] = hashes[row];
      }
    }
    min = low;
    max = high;
    nulls += run.rows() - count;
    return count;
  }
}
