package dev.sluice.runtime.stream;

import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.Operator;
import dev.sluice.runtime.operator.OperatorTask;
import dev.sluice.runtime.operator.SinkTask;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The batches that wait for the client. When enough are waiting the query pauses, and its workers
 * go to other queries or park.
 */
public final class ResultQueue implements Operator, AutoCloseable {
  private static final int MAX_BATCHES = 64;
  private static final long MAX_BYTES = 4 << 20;

  private final Reservation memory;
  private final long maxBytes;
  private final Runnable onResume;

  // Guarded by this.
  private final Deque<BatchBuffer> waiting = new ArrayDeque<>();
  private @Nullable BatchBuffer lent;
  private boolean ended;

  private volatile boolean paused;

  /** {@code onResume} is run when a paused query may go on. */
  public ResultQueue(Reservation memory, Runnable onResume) {
    this.memory = memory;
    this.maxBytes = Math.min(MAX_BYTES, memory.queryShare() / 64);
    this.onResume = onResume;
  }

  @Override
  public OperatorTask newTask(int worker) {
    return new SinkTask() {
      @Override
      protected void consume(Batch input) {
        add(BatchBuffer.copyOf(memory, input));
      }
    };
  }

  @Override
  public Demand demand() {
    return paused ? Demand.PAUSED : Demand.OPEN;
  }

  /** Says that no more will come. */
  public synchronized void end() {
    ended = true;
    notifyAll();
  }

  /** Waits until {@link #poll} has a batch, or there will be no more; false if time ran out. */
  public synchronized boolean await(long nanos) throws InterruptedException {
    long start = System.nanoTime();
    while (waiting.isEmpty() && !ended) {
      long left = nanos - (System.nanoTime() - start);
      if (left <= 0) {
        return false;
      }
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
    return true;
  }

  /** The next batch, valid until the next call, or null if none is waiting. */
  public synchronized @Nullable Batch poll() {
    if (lent != null) {
      lent.close();
    }
    lent = waiting.poll();
    if (paused && (waiting.isEmpty() || !isFilledTo(0.5))) {
      paused = false;
      onResume.run();
    }
    return lent == null ? null : lent.view();
  }

  @Override
  public synchronized void close() {
    waiting.clear();
    memory.close();
  }

  private synchronized void add(BatchBuffer batch) {
    waiting.add(batch);
    paused |= isFilledTo(1);
    notifyAll();
  }

  private boolean isFilledTo(double share) {
    return waiting.size() >= share * MAX_BATCHES || memory.bytes() >= share * maxBytes;
  }
}
