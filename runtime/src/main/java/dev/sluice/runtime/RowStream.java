package dev.sluice.runtime;

import dev.sluice.runtime.profile.Profile;
import dev.sluice.runtime.vector.Batch;
import org.jspecify.annotations.Nullable;

/** A running query, as its client sees it. One thread reads it; any thread may cancel it. */
public interface RowStream extends AutoCloseable {
  /** Waits for the next rows, which are valid until the next call; null after the last. */
  @Nullable Batch next();

  void cancel();

  /** The estimated share of the work that is done, from 0 to 1. */
  double progress();

  /** Where the time went: known once the query has ended, if profiling was asked for. */
  @Nullable Profile profile();

  /** Stops the query if it is still running, and returns once its memory here is free. */
  @Override
  void close();
}
