package dev.sluice.runtime.table;

import dev.sluice.runtime.vector.Batch;
import org.jspecify.annotations.Nullable;

/** The rows of one part, in order. One thread at a time uses it. */
public interface PartReader extends AutoCloseable {
  /**
   * The next rows, valid until the next call, or null at the end. The reader chooses how many: a
   * few thousand, and fewer when they are wide.
   */
  @Nullable Batch next();

  @Override
  void close();
}
