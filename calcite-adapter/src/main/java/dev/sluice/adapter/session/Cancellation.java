package dev.sluice.adapter.session;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.time.Duration;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * The stop button and the deadline of one execution, from parsing to the last row. Any thread may
 * call {@link #cancel}.
 */
public final class Cancellation {
  private final long started = System.nanoTime();
  private final Duration timeout;
  private final LongAdder checks = new LongAdder();
  private volatile boolean cancelled;
  private volatile @Nullable Runnable onCancel;

  /** Without a deadline. */
  public Cancellation() {
    this(Duration.ZERO);
  }

  /** With a deadline that counts from now, unless the timeout is zero. */
  public Cancellation(Duration timeout) {
    this.timeout = timeout;
  }

  public void cancel() {
    cancelled = true;
    Runnable action = onCancel;
    if (action != null) {
      action.run();
    }
  }

  /** Throws if the statement was cancelled or its time is up. */
  public void check() {
    checks.increment();
    if (cancelled) {
      throw new SluiceException(ErrorCode.CANCELLED, "The query was cancelled");
    }
    if (!timeout.isZero() && System.nanoTime() - started >= timeout.toNanos()) {
      throw new SluiceException(ErrorCode.TIMEOUT, "The query ran past its timeout");
    }
  }

  /** How often it was checked. Planning checks at each small step, so this measures its work. */
  public long checks() {
    return checks.sum();
  }

  /** The time left, which is positive, or zero if there is no deadline. */
  public Duration remaining() {
    return timeout.isZero()
        ? timeout
        : Duration.ofNanos(Math.max(1, timeout.toNanos() - (System.nanoTime() - started)));
  }

  /** Passes a cancel on to a running query, even one that came just before this call. */
  public void forwardTo(Runnable action) {
    onCancel = action;
    if (cancelled) {
      action.run();
    }
  }
}
