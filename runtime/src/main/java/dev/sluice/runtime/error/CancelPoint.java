package dev.sluice.runtime.error;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets any loop that may run long stop when its statement is cancelled or out of time. The thread
 * that plans a statement, and each worker, knows whom to ask, so kernels and rules need not be
 * told. On any other thread the checks do nothing.
 *
 * <p>A stopped statement fails every later check too. So code that drops a failure, as the folding
 * of constants does, only puts the end off; it must check again before it keeps what it made.
 */
public final class CancelPoint {
  /** A whole batch of values this long is still passed over in milliseconds. */
  private static final int SHORT_BYTES = 4096;

  private static final ThreadLocal<@Nullable Runnable> CHECK = new ThreadLocal<>();

  private CancelPoint() {}

  /** Does work whose checks run {@code checkCancelled}, which throws to stop it. */
  public static <T extends @Nullable Object> T during(Runnable checkCancelled, Supplier<T> work) {
    Runnable outer = CHECK.get();
    CHECK.set(checkCancelled);
    try {
      return work.get();
    } catch (SluiceException e) {
      // It may come of a dropped failure, such as a constant that was left unfolded.
      checkCancelled.run();
      throw e;
    } finally {
      CHECK.set(outer);
    }
  }

  /** As {@link #during}, for work without a result. */
  public static void run(Runnable checkCancelled, Runnable work) {
    during(
        checkCancelled,
        () -> {
          work.run();
          return true;
        });
  }

  /** Throws if this thread's statement has been stopped. It takes a few nanoseconds. */
  public static void check() {
    Runnable check = CHECK.get();
    if (check != null) {
      check.run();
    }
  }

  /** For a loop of cheap rounds, which count up or down by one: checks in every 64th. */
  public static void checkAt(int round) {
    if ((round & 63) == 63) {
      check();
    }
  }

  /** Goes before one quick pass over a value, and checks only if that is long. */
  public static void checkBefore(long bytes) {
    if (bytes > SHORT_BYTES) {
      check();
    }
  }
}
