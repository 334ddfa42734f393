package dev.sluice.adapter.session;

import dev.sluice.adapter.parser.Limits;
import dev.sluice.runtime.error.SluiceException;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * Runs parsing and planning on a thread with a large stack. They recurse over the statement, and
 * the caller's thread may have little stack left. Pages of a stack cost nothing until they are
 * used.
 */
final class DeepStack {
  private static final long STACK_BYTES = 256L << 20;

  /**
   * Starting a thread costs as much as planning a small statement, so each waits a moment for more.
   */
  private static final Executor THREADS =
      new ThreadPoolExecutor(
          0,
          Integer.MAX_VALUE,
          200,
          TimeUnit.MILLISECONDS,
          new SynchronousQueue<>(),
          DeepStack::newThread);

  private DeepStack() {}

  private static Thread newThread(Runnable work) {
    Thread thread = new Thread(null, work, "sluice-planner", STACK_BYTES, false);
    thread.setDaemon(true);
    return thread;
  }

  /** Waits for the work. Interrupting the caller cancels it. */
  static <T> T call(Supplier<T> work, Cancellation cancellation) {
    CompletableFuture<T> result = new CompletableFuture<>();
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    Runnable body =
        () -> {
          Thread.currentThread().setContextClassLoader(loader);
          try {
            result.complete(work.get());
          } catch (StackOverflowError e) {
            result.completeExceptionally(Limits.tooDeep());
          } catch (RuntimeException | Error e) {
            result.completeExceptionally(e);
          }
        };
    THREADS.execute(body);
    try {
      result.get();
    } catch (InterruptedException e) {
      cancellation.cancel();
      Thread.currentThread().interrupt();
    } catch (ExecutionException e) {
      throw SluiceException.from(Objects.requireNonNullElse(e.getCause(), e));
    }
    try {
      return result.join();
    } catch (CompletionException e) {
      throw SluiceException.from(Objects.requireNonNullElse(e.getCause(), e));
    }
  }
}
