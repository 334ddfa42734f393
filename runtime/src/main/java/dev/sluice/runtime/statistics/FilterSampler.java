package dev.sluice.runtime.statistics;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.ExprCompiler;
import dev.sluice.runtime.expr.Selector;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Type;
import java.time.Instant;
import java.util.List;
import java.util.OptionalDouble;

/** Runs a condition on the sampled rows of a pass, for one worker. */
final class FilterSampler implements SamplingPass.Observer {
  private static final int MAX_BATCH_ROWS = 1024;

  /** Each part of a condition needs a vector, so batches shrink with the memory. */
  private static final int MEMORY_PER_ROW = 16_384;

  private final Selector selector;
  private final BatchBuffer sample;
  private final int[] rows;
  private long tried;
  private long passed;
  private boolean failed;

  FilterSampler(Expr condition, Reservation memory, List<Type> types, int capacity) {
    long affordable = Math.max(16, memory.queryShare() / MEMORY_PER_ROW);
    int batchRows = (int) Math.min(Math.min(capacity, MAX_BATCH_ROWS), affordable);
    this.selector =
        new ExprCompiler(memory, batchRows, List.of(), Instant.now()).selector(condition);
    this.sample = new BatchBuffer(memory, types, batchRows);
    this.rows = new int[batchRows];
  }

  @Override
  public void observe(SamplingPass.Run run) {
    for (int from = 0; from < run.sampled() && !failed; from += rows.length) {
      tryRows(run, from, Math.min(rows.length, run.sampled() - from));
    }
  }

  FilterSampler merge(FilterSampler other) {
    tried += other.tried;
    passed += other.passed;
    failed |= other.failed;
    return this;
  }

  /** The share that passed. None counts as half a row, since the sample may have missed some. */
  OptionalDouble share() {
    return failed || tried == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(Math.max(0.5, passed) / tried);
  }

  private void tryRows(SamplingPass.Run run, int from, int count) {
    sample.reset();
    for (int c = 0; c < run.chunks().length; c++) {
      run.chunks()[c].gather(run.sample(), from, count, sample.column(c), 0);
    }
    sample.setRows(count);
    for (int row = 0; row < count; row++) {
      rows[row] = row;
    }
    tried += count;
    try {
      passed += selector.select(sample.view(), rows, count);
    } catch (SluiceException e) {
      CancelPoint.check();
      // The query may never evaluate the condition for that row, so this is no error of its own.
      failed = true;
    }
  }
}
