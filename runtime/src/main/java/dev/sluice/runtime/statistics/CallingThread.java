package dev.sluice.runtime.statistics;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.operator.Source;
import dev.sluice.runtime.operator.SourceTask;
import dev.sluice.runtime.operator.Triggers;
import dev.sluice.runtime.vector.Batch;
import java.util.function.Consumer;

/** Runs sources without the scheduler, for work that is too small to be worth sharing. */
public final class CallingThread {
  private CallingThread() {}

  /** Runs a source that has no output to its end. */
  public static void run(Source source) {
    run(source, batch -> {});
  }

  /** Runs all of a source's triggers in order, as worker 0. */
  public static void run(Source source, Consumer<Batch> output) {
    int count = source.triggerCount();
    if (count == 0) {
      return;
    }
    Triggers triggers =
        new Triggers() {
          private int taken;

          @Override
          public boolean hasNext() {
            return taken < count;
          }

          @Override
          public int next() {
            return taken++;
          }
        };
    try (SourceTask task = source.newTask(0)) {
      while (task.isBusy() || triggers.hasNext()) {
        CancelPoint.check();
        Batch batch = task.step(triggers);
        if (batch != null) {
          output.accept(batch);
        }
      }
    }
  }
}
