package dev.sluice.runtime.statistics;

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

/** Runs a condition on the sampled rows of a survey, for one worker. */
final class FilterTrial implements Survey.Observer {
  private final Selector selector;
  private final BatchBuffer sample;
  private final int[] rows;
  private long tried;
  private long passed;
  private boolean failed;

  FilterTrial(Expr condition, Reservation memory, List<Type> types, int capacity) {
    this.selector =
        new ExprCompiler(memory, capacity, List.of(), Instant.now()).selector(condition);
    this.sample = new BatchBuffer(memory, types, capacity);
    this.rows = new int[capacity];
  }

  @Override
  public void observe(Survey.Run run) {
    if (failed || run.sampled() == 0) {
      return;
    }
    sample.reset();
    for (int c = 0; c < run.chunks().length; c++) {
      run.chunks()[c].gather(run.sample(), 0, run.sampled(), sample.column(c), 0);
    }
    sample.setRows(run.sampled());
    for (int row = 0; row < run.sampled(); row++) {
      rows[row] = row;
    }
    tried += run.sampled();
    try {
      passed += selector.select(sample.view(), rows, run.sampled());
    } catch (SluiceException e) {
      // The query may never evaluate the condition for that row, so this is no error of its own.
      failed = true;
    }
  }

  FilterTrial merge(FilterTrial other) {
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
}
