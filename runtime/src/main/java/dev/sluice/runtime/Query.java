package dev.sluice.runtime;

import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.profile.Profile;
import dev.sluice.runtime.schedule.QueryRun;
import dev.sluice.runtime.stream.ResultQueue;
import dev.sluice.runtime.vector.Batch;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A query that is running on one engine. */
public final class Query implements RowStream {
  private static final long POLL_NANOS = 20_000_000;

  private final QueryRun execution;
  private final ResultQueue results;
  private final Duration timeout;
  private final long start = System.nanoTime();
  private final Consumer<Query> onClose;
  private final CompletableFuture<Boolean> end = new CompletableFuture<>();
  private volatile @Nullable Profile profile;

  Query(QueryRun execution, ResultQueue results, Duration timeout, Consumer<Query> onClose) {
    this.execution = execution;
    this.results = results;
    this.timeout = timeout;
    this.onClose = onClose;
  }

  @Override
  public @Nullable Batch next() {
    return next(Long.MAX_VALUE, () -> {});
  }

  /** As {@link #next()}, for a client that can only be asked whether it has cancelled. */
  public @Nullable Batch next(Runnable checkCancelled) {
    return next(POLL_NANOS, checkCancelled);
  }

  private @Nullable Batch next(long pollNanos, Runnable checkCancelled) {
    while (!await(Math.min(pollNanos, nanosLeft()))) {
      if (nanosLeft() <= 0) {
        execution.fail(SluiceException.timedOut(timeout));
      }
      throwIfFailed();
      checkCancelled.run();
    }
    throwIfFailed();
    return results.poll();
  }

  @Override
  public void cancel() {
    execution.fail(SluiceException.cancelled());
  }

  @Override
  public double progress() {
    return execution.progress();
  }

  @Override
  public @Nullable Profile profile() {
    return profile;
  }

  @Override
  public void close() {
    if (!end.isDone()) {
      cancel();
    }
    end.join();
    results.close();
    onClose.accept(this);
  }

  /** Called by the worker that ends the query. */
  void ended(@Nullable Profile finished) {
    profile = finished;
    end.complete(true);
    results.end();
  }

  private long nanosLeft() {
    return timeout.isZero() ? Long.MAX_VALUE : timeout.toNanos() - (System.nanoTime() - start);
  }

  /** False if time ran out on a query that has not ended. */
  private boolean await(long nanos) {
    try {
      return (nanos > 0 || end.isDone()) && results.await(nanos);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      cancel();
      return true;
    }
  }

  private void throwIfFailed() {
    SluiceException failure = execution.failure();
    if (failure != null) {
      throw failure;
    }
  }
}
