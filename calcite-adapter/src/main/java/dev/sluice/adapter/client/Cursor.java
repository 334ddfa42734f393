package dev.sluice.adapter.client;

import dev.sluice.adapter.session.Cancellation;
import dev.sluice.adapter.session.Result;
import dev.sluice.runtime.bucket.RunStore;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Field;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads a query's rows, up to a maximum, and lets any thread close it meanwhile. The query is
 * closed as soon as it ends or fails, so a client that forgets to close holds nothing.
 */
public final class Cursor implements AutoCloseable {
  /** A conversion copies rows to where the memory limit does not reach, so it gets no more. */
  private static final long MAX_BYTES = 4 << 20;

  private final Result.Rows rows;
  private final Cancellation cancellation;
  private long wanted;

  /** What is left of the last batch; borrowed from {@link #rows}. */
  private @Nullable Batch pending;

  private @Nullable SluiceException failure;
  private volatile boolean ended;

  /** Reads at most {@code maxRows}, or all if that is 0. */
  public Cursor(Result.Rows rows, Cancellation cancellation, long maxRows) {
    this.rows = rows;
    this.cancellation = cancellation;
    this.wanted = maxRows == 0 ? Long.MAX_VALUE : maxRows;
  }

  public List<Field> columns() {
    return rows.columns();
  }

  /** Waits until a row is ready; false if there are no more. */
  public synchronized boolean hasNext() {
    if (failure != null) {
      throw failure;
    }
    try {
      while (!ended && wanted > 0 && (pending == null || pending.rows() == 0)) {
        pending = rows.next();
        if (pending == null) {
          wanted = 0;
        }
      }
      if (wanted == 0) {
        end();
      } else {
        cancellation.check();
      }
      return !ended;
    } catch (RuntimeException | Error e) {
      failure = SluiceException.from(e);
      end();
      throw failure;
    }
  }

  /**
   * Waits for up to {@code limit} more rows and converts them, or gives null after the last. The
   * batch is valid only during the conversion.
   */
  public synchronized <T> @Nullable T next(int limit, Function<Batch, T> conversion) {
    if (!hasNext()) {
      return null;
    }
    Batch batch = Objects.requireNonNull(pending);
    int count = (int) Math.min(Math.min(limit, wanted), batch.rows());
    while (count > 1 && RunStore.bytes(batch.slice(0, count)) > MAX_BYTES) {
      count /= 2;
    }
    T converted = conversion.apply(batch.slice(0, count));
    pending = batch.slice(count, batch.rows() - count);
    wanted -= count;
    return converted;
  }

  @Override
  public void close() {
    if (!ended) {
      // A reader that waits for a batch holds the lock until the cancel wakes it.
      cancellation.cancel();
      end();
    }
  }

  private synchronized void end() {
    if (!ended) {
      ended = true;
      pending = null;
      rows.close();
    }
  }
}
