package dev.sluice.runtime.operator;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An operator's phases in order, each planned only when those before it have ended. */
public final class PhaseList {
  private final Deque<Supplier<@Nullable Phase>> steps = new ArrayDeque<>();

  /** Adds a step that gives one phase, or none. It may add further steps. */
  public void add(Supplier<@Nullable Phase> step) {
    steps.add(step);
  }

  /** Adds a step that gives no phase. It may add further steps. */
  public void then(Runnable step) {
    steps.add(
        () -> {
          step.run();
          return null;
        });
  }

  /** As {@link Operator#nextPhase}. */
  public @Nullable Phase next() {
    Phase phase = null;
    while (phase == null && !steps.isEmpty()) {
      phase = steps.remove().get();
    }
    return phase;
  }
}
