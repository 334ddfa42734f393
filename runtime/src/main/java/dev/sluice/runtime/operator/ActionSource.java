package dev.sluice.runtime.operator;

import dev.sluice.runtime.vector.Batch;
import org.jspecify.annotations.Nullable;

/** A source that does work and puts out no rows. */
record ActionSource(int triggerCount, Phase.Action action) implements Source {
  @Override
  public SourceTask newTask(int worker) {
    return new SourceTask() {
      @Override
      public @Nullable Batch step(Triggers triggers) {
        action.run(triggers.next(), worker);
        return null;
      }

      @Override
      public boolean isBusy() {
        return false;
      }
    };
  }
}
