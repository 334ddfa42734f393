package dev.sluice.cli.script;

import dev.sluice.cli.output.Console;
import dev.sluice.runtime.error.SluiceException;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleSupplier;

/** A line on the terminal that a thread of its own redraws, once a statement has taken a while. */
final class ProgressBar implements AutoCloseable {
  private static final long DELAY_MILLIS = 700;
  private static final long FRAME_MILLIS = 100;
  private static final int WIDTH = 30;
  private static final String ERASE_LINE = "\r\033[K";

  private final PrintWriter terminal;
  private final long started = System.nanoTime();
  private final CountDownLatch closed = new CountDownLatch(1);
  private volatile DoubleSupplier progress = () -> 0;
  private boolean drawn;

  ProgressBar(Console console) {
    this.terminal = console.err();
    if (console.errIsTerminal()) {
      Thread thread = new Thread(this::animate, "sluice-progress");
      thread.setDaemon(true);
      thread.start();
    }
  }

  void follow(DoubleSupplier share) {
    progress = share;
  }

  /** Erases the bar for good. */
  @Override
  public synchronized void close() {
    closed.countDown();
    if (drawn) {
      terminal.append(ERASE_LINE).flush();
      drawn = false;
    }
  }

  private void animate() {
    try {
      for (long wait = DELAY_MILLIS;
          !closed.await(wait, TimeUnit.MILLISECONDS);
          wait = FRAME_MILLIS) {
        draw(progress.getAsDouble());
      }
    } catch (InterruptedException | SluiceException e) {
      // The statement's own thread reports what went wrong.
      close();
    }
  }

  private synchronized void draw(double share) {
    if (closed.getCount() > 0) {
      int filled = (int) (WIDTH * Math.max(0, Math.min(share, 1)));
      terminal
          .format(
              Locale.ROOT,
              "%s[%s%s] %3.0f%%  %.1f s",
              ERASE_LINE,
              "#".repeat(filled),
              ".".repeat(WIDTH - filled),
              100 * share,
              (System.nanoTime() - started) / 1e9)
          .flush();
      drawn = true;
    }
  }
}
