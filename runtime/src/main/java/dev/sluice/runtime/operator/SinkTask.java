package dev.sluice.runtime.operator;

import dev.sluice.runtime.vector.Batch;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A task that takes each batch in one step and puts nothing out. */
public abstract class SinkTask implements OperatorTask {
  private @Nullable Batch pending;

  /** Takes in the rows, copying whatever it keeps. */
  protected abstract void consume(Batch input);

  @Override
  public final void accept(Batch input) {
    pending = input;
  }

  @Override
  public final boolean isBusy() {
    return pending != null;
  }

  @Override
  public final @Nullable Batch step() {
    Batch input = Objects.requireNonNull(pending);
    pending = null;
    consume(input);
    return null;
  }
}
