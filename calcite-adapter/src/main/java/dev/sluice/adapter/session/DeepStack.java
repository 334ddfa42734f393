package dev.sluice.adapter.session;

import dev.sluice.adapter.parser.Limits;
import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.error.SluiceException;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;

/**
 * Runs parsing and planning on a thread with a large stack. They recurse over the statement, and
 * the caller's thread may have little stack left. Pages of a stack cost nothing until they are
 * used.
 */
final class DeepStack {
  private static final long STACK_BYTES = 256L << 20;

  private DeepStack() {}

  /** Waits for the work. Interrupting the caller cancels it. */
  static <T> T call(Supplier<T> work, Cancellation cancellation) {
    CompletableFuture<T> result = new CompletableFuture<>();
    Runnable body =
        () -> {
          try {
            result.complete(CancelPoint.during(cancellation::check, work));
          } catch (StackOverflowError e) {
            result.completeExceptionally(Limits.tooDeep());
          } catch (RuntimeException | Error e) {
            result.completeExceptionally(e);
          }
        };
    Thread thread = new Thread(null, body, "sluice-planner", STACK_BYTES);
    thread.setDaemon(true);
    thread.start();
    try {
      thread.join();
    } catch (InterruptedException e) {
      cancellation.cancel();
      Thread.currentThread().interrupt();
    }
    try {
      return result.join();
    } catch (CompletionException e) {
      throw SluiceException.from(Objects.requireNonNullElse(e.getCause(), e));
    }
  }
}
