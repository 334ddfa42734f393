package dev.sluice.runtime.schedule.policy;

import java.util.Queue;
import java.util.concurrent.atomic.AtomicInteger;
import org.jctools.queues.MpmcArrayQueue;
import org.jctools.queues.SpmcArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * A bounded queue that anyone may take from. A producer reserves a place before it copies rows for
 * it, so that no copy is made in vain. What it wrote before {@link #put} is visible to the taker.
 */
public final class WorkQueue {
  private final Queue<Work> queue;
  private final AtomicInteger room;
  private final AtomicInteger waiting;

  private WorkQueue(Queue<Work> queue, int capacity, AtomicInteger waiting) {
    this.queue = queue;
    this.room = new AtomicInteger(capacity);
    this.waiting = waiting;
  }

  /** A queue with one producer, whose contents add to a count that it shares with others. */
  static WorkQueue owned(int capacity, AtomicInteger waiting) {
    return new WorkQueue(new SpmcArrayQueue<>(capacity + 1), capacity, waiting);
  }

  /** A queue with many producers. */
  static WorkQueue common(int capacity) {
    return new WorkQueue(new MpmcArrayQueue<>(capacity + 1), capacity, new AtomicInteger());
  }

  /** Takes a place for one {@link #put}, unless the queue is full. */
  public boolean tryReserve() {
    return room.get() > 0 && room.getAndUpdate(left -> Math.max(0, left - 1)) > 0;
  }

  public void put(Work work) {
    queue.add(work);
    waiting.incrementAndGet();
  }

  boolean hasWork() {
    return waiting.get() > 0;
  }

  @Nullable Work poll() {
    Work work = queue.poll();
    if (work != null) {
      waiting.decrementAndGet();
      room.incrementAndGet();
    }
    return work;
  }
}
