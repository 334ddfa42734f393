package dev.sluice.runtime.operator;

import dev.sluice.runtime.vector.Batch;
import org.jspecify.annotations.Nullable;

/** One worker's part in a source. It is stepped while it is busy or has triggers to take. */
public interface SourceTask extends AutoCloseable {
  /**
   * Does about one batch's work, taking a trigger if it has none under way. Returns 1 to {@code
   * batchRows} rows, which stay valid until the next call, or null if there are none this time.
   */
  @Nullable Batch step(Triggers triggers);

  /** Whether it holds an unfinished trigger, or rows that it has yet to put out. */
  boolean isBusy();

  /** Called once the phase has ended, for whatever reason, to let go of files and cache entries. */
  @Override
  default void close() {}
}
