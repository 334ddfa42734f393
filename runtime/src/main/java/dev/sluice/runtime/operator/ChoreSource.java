package dev.sluice.runtime.operator;

import dev.sluice.runtime.vector.Batch;
import org.jspecify.annotations.Nullable;

/** A source that does work and puts out no rows. */
record ChoreSource(int unitCount, Phase.Chore chore) implements Source {
  @Override
  public SourceTask newTask(int worker) {
    return new SourceTask() {
      @Override
      public @Nullable Batch step(Units units) {
        chore.run(units.next(), worker);
        return null;
      }

      @Override
      public boolean isBusy() {
        return false;
      }
    };
  }
}
