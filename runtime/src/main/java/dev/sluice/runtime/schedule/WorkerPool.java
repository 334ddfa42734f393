package dev.sluice.runtime.schedule;

import dev.sluice.runtime.error.CancelPoint;
import java.util.concurrent.locks.LockSupport;

/** A thread for each worker. They are daemons, so they never keep an application alive. */
public final class WorkerPool implements AutoCloseable {
  /**
   * How long a worker waits before it parks. It is about what parking and waking cost, and covers
   * the gap between two phases of a query.
   */
  private static final long LINGER_NANOS = 40_000;

  /**
   * Compiling an expression recurses over it. Pages of a stack cost nothing until they are used.
   */
  private static final long STACK_BYTES = 16L << 20;

  private final Scheduler scheduler;
  private final Thread[] threads;
  private final boolean hasCoreEach;
  private volatile boolean closed;

  public WorkerPool(int workers) {
    Thread[] created = new Thread[workers];
    threads = created;
    scheduler =
        new Scheduler(
            workers,
            Scheduler.DEFAULT_QUEUE_CAPACITY,
            worker -> LockSupport.unpark(created[worker]));
    hasCoreEach = workers <= Runtime.getRuntime().availableProcessors();
    for (int id = 0; id < workers; id++) {
      Worker worker = new Worker(id, scheduler);
      Runnable body = () -> CancelPoint.run(worker::checkCancelled, () -> run(worker));
      threads[id] = new Thread(null, body, "sluice-worker-" + id, STACK_BYTES);
      threads[id].setDaemon(true);
    }
    for (Thread thread : threads) {
      thread.start();
    }
  }

  public Scheduler scheduler() {
    return scheduler;
  }

  /** Waits for the threads, which end once no query is left. */
  @Override
  public void close() {
    closed = true;
    for (Thread thread : threads) {
      LockSupport.unpark(thread);
    }
    try {
      for (Thread thread : threads) {
        thread.join();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void run(Worker worker) {
    long now = 0;
    while (!isOver()) {
      if (now == 0 && scheduler.isProfiling()) {
        now = System.nanoTime();
      }
      if (!worker.step(now)) {
        rest(worker.id());
        now = 0;
      } else if (now != 0) {
        now = System.nanoTime();
        worker.stepEnded(now);
        now = scheduler.isProfiling() ? now : 0;
      }
    }
    for (Thread other : threads) {
      LockSupport.unpark(other);
    }
  }

  private boolean isOver() {
    return closed && scheduler.executions().isEmpty();
  }

  private void rest(int worker) {
    long start = System.nanoTime();
    while (scheduler.isIdle(worker) && !isOver()) {
      if (hasCoreEach && System.nanoTime() - start < LINGER_NANOS) {
        Thread.onSpinWait();
      } else {
        LockSupport.park(this);
        // Nothing of ours interrupts a worker, and a stray interrupt would make park return at
        // once.
        Thread.interrupted();
      }
    }
  }
}
