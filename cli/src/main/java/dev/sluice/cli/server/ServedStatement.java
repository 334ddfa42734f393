package dev.sluice.cli.server;

import dev.sluice.adapter.client.Backend;
import dev.sluice.adapter.client.Cursor;
import dev.sluice.adapter.session.Cancellation;
import dev.sluice.adapter.session.Prepared;
import dev.sluice.adapter.session.Result;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Field;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A client's statement, from one request to the next. Requests that execute or fetch take turns;
 * closing, which cancels, and asking for progress never wait for them to start.
 */
final class ServedStatement implements AutoCloseable {
  private final Backend backend;
  private final @Nullable Prepared prepared;
  private final long maxRows;
  private final Duration timeLimit;
  private final QueryLog log;
  private volatile Cancellation cancellation = new Cancellation();
  private volatile Result.@Nullable Rows rows;
  private volatile boolean closed;
  private @Nullable Cursor cursor;
  private QueryLog.@Nullable Entry entry;
  private long position;

  ServedStatement(
      Backend backend,
      @Nullable Prepared prepared,
      long maxRows,
      Duration timeLimit,
      QueryLog log) {
    this.backend = backend;
    this.prepared = prepared;
    this.maxRows = maxRows;
    this.timeLimit = timeLimit;
    this.log = log;
  }

  Prepared prepared() {
    if (prepared == null) {
      throw new SluiceException(ErrorCode.INVALID_ARGUMENT, "The statement was not prepared");
    }
    return prepared;
  }

  /** The most rows that it was prepared to give; 0 for all. */
  long maxRows() {
    return maxRows;
  }

  /**
   * Runs SQL, and gives the columns of its rows; without any, {@link #position} is its count.
   *
   * @param timeout the client's, which counts if it is positive and below the server's
   */
  synchronized List<Field> execute(
      String sql, List<@Nullable Object> parameters, Duration timeout, long limit) {
    end("closed");
    boolean shorter = timeout.compareTo(Duration.ZERO) > 0 && timeout.compareTo(timeLimit) < 0;
    cancellation = new Cancellation(shorter ? timeout : timeLimit);
    if (closed) {
      cancellation.cancel();
    }
    entry = log.start(sql);
    position = 0;
    Result result = logFailure(() -> backend.execute(sql, parameters, cancellation));
    if (result instanceof Result.Rows started) {
      rows = started;
      cursor = new Cursor(started, cancellation, limit);
      return started.columns();
    }
    position = ((Result.Count) result).rows();
    end("ok");
    return List.of();
  }

  /** Waits for up to {@code limit} more rows and hands them over; false if there were none. */
  synchronized boolean fetch(int limit, Consumer<Batch> receiver) {
    Cursor source = cursor;
    if (source == null) {
      throw new SluiceException(ErrorCode.INVALID_ARGUMENT, "The statement has no rows to fetch");
    }
    Integer count =
        logFailure(
            () ->
                source.next(
                    limit,
                    batch -> {
                      receiver.accept(batch);
                      return batch.rows();
                    }));
    if (count == null) {
      end("ok");
      return false;
    }
    position += count;
    return true;
  }

  /** The rows fetched so far, or those that the statement wrote. */
  synchronized long position() {
    return position;
  }

  double progress() {
    Result.Rows running = rows;
    return running == null ? 0 : running.progress();
  }

  /** Stops it for good, without waiting for it to end. */
  void cancel() {
    closed = true;
    cancellation.cancel();
  }

  @Override
  public void close() {
    cancel();
    end("closed");
  }

  private <T extends @Nullable Object> T logFailure(Supplier<T> action) {
    try {
      return action.get();
    } catch (RuntimeException | Error e) {
      SluiceException failure = SluiceException.from(e);
      end(failure.code().name().toLowerCase(Locale.ROOT));
      throw failure;
    }
  }

  private synchronized void end(String outcome) {
    rows = null;
    if (cursor != null) {
      cursor.close();
      cursor = null;
    }
    if (entry != null) {
      entry.finish(outcome, position);
      entry = null;
    }
  }
}
