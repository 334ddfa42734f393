package dev.sluice.cluster.node;

import dev.sluice.runtime.operator.ActivationBuffer;
import dev.sluice.runtime.operator.OperatorTask;
import dev.sluice.runtime.vector.Batch;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A task that hands each batch to whichever task is current when the batch arrives. */
final class ForwardingTask implements OperatorTask {
  private final Supplier<OperatorTask> current;
  private OperatorTask task;

  ForwardingTask(Supplier<OperatorTask> current) {
    this.current = current;
    this.task = current.get();
  }

  @Override
  public void accept(Batch input) {
    task = current.get();
    task.accept(input);
  }

  @Override
  public void resume(ActivationBuffer activation) {
    task = current.get();
    task.resume(activation);
  }

  @Override
  public boolean isBusy() {
    return task.isBusy();
  }

  @Override
  public @Nullable Batch step() {
    return task.step();
  }

  @Override
  public @Nullable ActivationBuffer split() {
    return task.split();
  }
}
