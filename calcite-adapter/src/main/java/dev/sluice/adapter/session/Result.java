package dev.sluice.adapter.session;

import dev.sluice.runtime.profile.Profile;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Field;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a statement gives: rows, or a count of the rows that it wrote. */
public sealed interface Result {
  /** The rows inserted or copied; 0 for other statements without rows. */
  record Count(long rows) implements Result {}

  /** Rows that are computed as they are read. One thread reads them, and must close them. */
  non-sealed interface Rows extends Result, AutoCloseable {
    List<Field> columns();

    /** Waits for the next batch, which is valid until the next call; null after the last. */
    @Nullable Batch next();

    /** The estimated share of the work that is done, from 0 to 1. Any thread may ask. */
    default double progress() {
      return 0;
    }

    /** Where the time went: known after the last batch, if the session was profiling. */
    default @Nullable Profile profile() {
      return null;
    }

    /** Stops the query if it still runs, and frees its memory. */
    @Override
    void close();
  }
}
