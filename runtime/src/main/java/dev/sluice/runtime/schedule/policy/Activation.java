package dev.sluice.runtime.schedule.policy;

import dev.sluice.runtime.operator.ActivationBuffer;

/** A piece of work for one operator, which any worker may do. The paper has the same two kinds. */
public sealed interface Activation {
  int position();

  /** Triggers of the source, from {@code from} up to {@code to}. */
  record Trigger(int from, int to) implements Activation {
    @Override
    public int position() {
      return 0;
    }
  }

  /** Rows for an operator. */
  record Tuples(int position, ActivationBuffer buffer) implements Activation {}
}
