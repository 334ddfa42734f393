package dev.sluice.runtime.schedule.policy;

import dev.sluice.runtime.plan.Home;
import org.jspecify.annotations.Nullable;

/**
 * A policy at work on one pipeline. The defaults share nothing. Each method is called by the worker
 * that it names, except for the questions, which anyone may ask.
 */
public interface SharingPolicy {
  /**
   * Whether the worker may run an operator at all. If not, it waits for room in that operator's
   * queue.
   */
  default boolean mayRun(int worker, int position) {
    return true;
  }

  /** Whether the worker should look here before it looks at other segments. */
  default boolean prefers(int worker, Home home) {
    return home.contains(worker);
  }

  /**
   * The queue for a batch that the worker has just produced for a position, or null if the worker
   * is to carry it on itself, as it also does when the queue is full.
   */
  default @Nullable ActivationQueue outputQueue(int worker, int position) {
    return null;
  }

  /** Whether workers cut their unfinished work in two when another is idle. */
  default boolean splits() {
    return false;
  }

  /** The queue for an activation that the worker has cut off at a position. */
  default ActivationQueue open(int worker, int position) {
    throw new UnsupportedOperationException();
  }

  /** How many operators have been opened. */
  default int level() {
    return 0;
  }

  /** Whether {@link #take} might find something. */
  default boolean hasWorkFor(int worker) {
    return false;
  }

  default @Nullable Activation take(int worker) {
    return null;
  }
}
