package dev.sluice.cli;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Lets a command tidy up when a signal, such as that of Ctrl-C, ends the process. */
final class Interruption {
  private static final long GRACE_SECONDS = 3;

  private Interruption() {}

  /**
   * Does some work on this thread. A signal runs {@code stop}, and the process then waits a little
   * for the work to end, so that it can close its queries and remove its temporary files.
   */
  static void during(Runnable stop, Runnable work) {
    CountDownLatch ended = new CountDownLatch(1);
    Thread hook =
        new Thread(
            () -> {
              stop.run();
              await(ended);
            },
            "sluice-shutdown");
    Runtime.getRuntime().addShutdownHook(hook);
    try {
      work.run();
    } finally {
      ended.countDown();
      remove(hook);
    }
  }

  private static void await(CountDownLatch ended) {
    try {
      ended.await(GRACE_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Once the process is ending, the signal decides its status; so this thread goes no further. */
  private static void remove(Thread hook) {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException ending) {
      await(new CountDownLatch(1));
    }
  }
}
