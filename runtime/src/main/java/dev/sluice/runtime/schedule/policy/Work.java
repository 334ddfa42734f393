package dev.sluice.runtime.schedule.policy;

import dev.sluice.runtime.operator.Activation;

/** What one worker hands to another. */
public sealed interface Work {
  int stage();

  /** Units of the source, from {@code from} up to {@code to}. */
  record Range(int from, int to) implements Work {
    @Override
    public int stage() {
      return 0;
    }
  }

  /** Rows for an operator. */
  record Rows(int stage, Activation activation) implements Work {}
}
