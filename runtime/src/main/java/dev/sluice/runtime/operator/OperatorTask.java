package dev.sluice.runtime.operator;

import dev.sluice.runtime.vector.Batch;
import org.jspecify.annotations.Nullable;

/** One worker's part in an operator: it takes a batch, then steps until it is no longer busy. */
public interface OperatorTask {
  /** Starts on 1 to {@code batchRows} rows, which stay valid while the task is busy with them. */
  void accept(Batch input);

  /** Whether any of the input remains to be done. */
  boolean isBusy();

  /**
   * Does about one batch's work. Returns 1 to {@code batchRows} rows, which stay valid until the
   * next call of {@code step}, {@code accept} or {@code resume}; or null if there are none yet.
   */
  @Nullable Batch step();

  /**
   * Gives up about half of what remains, for another worker; null if that is too little to share.
   * The last output stays valid.
   */
  default @Nullable ActivationBuffer split() {
    return null;
  }

  /** Starts on what another task gave up, or on a whole batch that was queued. */
  default void resume(ActivationBuffer activation) {
    accept(activation.rows());
  }
}
