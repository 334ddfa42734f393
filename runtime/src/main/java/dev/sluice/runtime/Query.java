package dev.sluice.runtime;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.profile.Profile;
import dev.sluice.runtime.schedule.Execution;
import dev.sluice.runtime.stream.ResultQueue;
import dev.sluice.runtime.vector.Batch;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A running query, as its client sees it. One thread reads it; any thread may cancel it. */
public final class Query implements AutoCloseable {
  private static final long POLL_NANOS = 20_000_000;

  private final Execution execution;
  private final ResultQueue results;
  private final Duration timeout;
  private final long start = System.nanoTime();
  private final Consumer<Query> onClose;
  private final CompletableFuture<Boolean> end = new CompletableFuture<>();
  private volatile @Nullable Profile profile;

  Query(Execution execution, ResultQueue results, Duration timeout, Consumer<Query> onClose) {
    this.execution = execution;
    this.results = results;
    this.timeout = timeout;
    this.onClose = onClose;
  }

  /** Waits for the next rows, which are valid until the next call; null after the last. */
  public @Nullable Batch next() {
    while (!await(nanosLeft())) {
      execution.fail(
          new SluiceException(
              ErrorCode.TIMEOUT, "Query timed out after %,d ms".formatted(timeout.toMillis())));
      throwIfFailed();
    }
    throwIfFailed();
    return results.poll();
  }

  public void cancel() {
    execution.fail(new SluiceException(ErrorCode.CANCELLED, "Query cancelled"));
  }

  /** The estimated share of the work that is done, from 0 to 1. */
  public double progress() {
    return execution.progress();
  }

  /** Where the time went: known once the query has ended, if profiling was asked for. */
  public @Nullable Profile profile() {
    return profile;
  }

  /** Stops the query if it is still running, and returns once all its memory is free. */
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

  /** Waits for a query that has no rows. */
  void awaitEnd(Runnable checkCancelled) {
    while (!await(POLL_NANOS)) {
      checkCancelled.run();
    }
    throwIfFailed();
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
