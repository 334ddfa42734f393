package dev.sluice.runtime.schedule;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/**
 * The queries that are running and the workers that are idle. It has no threads: a {@link
 * WorkerPool} or a simulator drives its {@link Worker}s.
 */
public final class Scheduler {
  public static final int DEFAULT_QUEUE_CAPACITY = 4;

  private final int workers;
  private final int queueCapacity;
  private final IntConsumer waker;
  private final AtomicIntegerArray idle;

  /**
   * Raised before a flag is set and lowered after one is cleared, so it is never too low. Wakers
   * stop looking at zero, and would otherwise pass over a worker that has parked.
   */
  private final AtomicInteger idleCount = new AtomicInteger();

  private volatile List<QueryRun> executions = List.of();
  private volatile boolean profiling;

  /** The waker is told of each worker that stops being {@link #isIdle idle} through others. */
  public Scheduler(int workers, int queueCapacity, IntConsumer waker) {
    this.workers = workers;
    this.queueCapacity = queueCapacity;
    this.waker = waker;
    this.idle = new AtomicIntegerArray(workers);
  }

  public int workers() {
    return workers;
  }

  /** Whether the worker has found nothing to do, and nobody has woken it since. */
  public boolean isIdle(int worker) {
    return idle.get(worker) != 0;
  }

  public List<QueryRun> executions() {
    return executions;
  }

  /** Wakes every idle worker, because something that they waited for has changed. */
  public void wakeAll() {
    wake(workers, worker -> true);
  }

  int queueCapacity() {
    return queueCapacity;
  }

  boolean isProfiling() {
    return profiling;
  }

  boolean hasIdleWorkers() {
    return idleCount.get() > 0;
  }

  synchronized void add(QueryRun query) {
    publish(Stream.concat(executions.stream(), Stream.of(query)).toList());
  }

  synchronized void remove(QueryRun query) {
    publish(executions.stream().filter(other -> other != query).toList());
  }

  void markIdle(int worker) {
    idleCount.incrementAndGet();
    idle.set(worker, 1);
  }

  boolean clearIdle(int worker) {
    if (isIdle(worker) && idle.compareAndSet(worker, 1, 0)) {
      idleCount.decrementAndGet();
      return true;
    }
    return false;
  }

  /** Wakes up to {@code count} of the idle workers that are wanted, and says how many it did. */
  int wake(int count, IntPredicate wanted) {
    int woken = 0;
    for (int worker = 0; worker < workers && woken < count && hasIdleWorkers(); worker++) {
      if (isIdle(worker) && wanted.test(worker) && clearIdle(worker)) {
        waker.accept(worker);
        woken++;
      }
    }
    return woken;
  }

  private void publish(List<QueryRun> running) {
    profiling = running.stream().anyMatch(query -> query.recorder() != null);
    executions = running;
  }
}
