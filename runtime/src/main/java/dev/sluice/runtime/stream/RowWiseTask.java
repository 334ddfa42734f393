package dev.sluice.runtime.stream;

import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.Activation;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.OperatorTask;
import dev.sluice.runtime.vector.Batch;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A task whose rows are independent of each other. If they are costly it takes few at a time, and
 * can give half of the rest away.
 */
final class RowWiseTask implements OperatorTask {
  private final Reservation memory;
  private final int rowsPerStep;
  private final Function<Batch, @Nullable Batch> kernel;
  private Batch input = new Batch(0);
  private int position;
  private int end;

  RowWiseTask(OperatorContext context, double cost, Function<Batch, @Nullable Batch> kernel) {
    this.memory = context.memory();
    this.rowsPerStep = context.rowsPerStep(cost);
    this.kernel = kernel;
  }

  @Override
  public void accept(Batch rows) {
    input = rows;
    position = 0;
    end = rows.rows();
  }

  @Override
  public boolean isBusy() {
    return position < end;
  }

  @Override
  public @Nullable Batch step() {
    int count = Math.min(rowsPerStep, end - position);
    position += count;
    return kernel.apply(input.slice(position - count, count));
  }

  @Override
  public @Nullable Activation split() {
    int half = (end - position) / 2;
    if (half < rowsPerStep) {
      return null;
    }
    end -= half;
    return new Activation(memory, input.slice(end, half));
  }
}
