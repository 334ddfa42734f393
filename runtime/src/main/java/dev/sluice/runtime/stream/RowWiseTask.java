package dev.sluice.runtime.stream;

import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.ActivationBuffer;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.OperatorTask;
import dev.sluice.runtime.vector.Batch;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A task whose rows are independent of each other. If they are costly or long it takes few at a
 * time, and can give half of the rest away.
 */
final class RowWiseTask implements OperatorTask {
  /** Until it is known how long the values are that the kernel makes. */
  private static final int FIRST_ROWS = 16;

  private final Reservation memory;
  private final int mostRows;
  private final int[] madeText;
  private final long bytesPerStep;
  private final Function<Batch, @Nullable Batch> kernel;
  private Batch input = new Batch(0);
  private int rowsPerStep;
  private int position;
  private int end;

  RowWiseTask(OperatorContext context, double cost, Function<Batch, @Nullable Batch> kernel) {
    this(context, cost, new int[0], kernel);
  }

  /**
   * {@code madeText} are the output columns whose values the kernel makes, and which may be long.
   */
  RowWiseTask(
      OperatorContext context,
      double cost,
      int[] madeText,
      Function<Batch, @Nullable Batch> kernel) {
    this.memory = context.memory();
    this.mostRows = context.rowsPerStep(cost);
    this.madeText = madeText;
    this.bytesPerStep = Math.min(1 << 20, memory.poolLimit() / 64 / context.workers());
    this.rowsPerStep = madeText.length == 0 ? mostRows : Math.min(mostRows, FIRST_ROWS);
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
    Batch output = kernel.apply(input.slice(position - count, count));
    if (madeText.length > 0 && output != null) {
      long bytes = 1;
      for (int column : madeText) {
        bytes += output.column(column).heapBytes(count);
      }
      rowsPerStep = (int) Math.max(1, Math.min(mostRows, count * bytesPerStep / bytes));
    }
    return output;
  }

  @Override
  public @Nullable ActivationBuffer split() {
    int half = (end - position) / 2;
    if (half < rowsPerStep) {
      return null;
    }
    end -= half;
    return new ActivationBuffer(memory, input.slice(end, half));
  }
}
