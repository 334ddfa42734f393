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
public final class ActivationQueue {
  private final Queue<Activation> queue;
  private final AtomicInteger room;
  private final AtomicInteger waiting;

  private ActivationQueue(Queue<Activation> queue, int capacity, AtomicInteger waiting) {
    this.queue = queue;
    this.room = new AtomicInteger(capacity);
    this.waiting = waiting;
  }

  /** A queue with one producer, whose contents add to a count that it shares with others. */
  static ActivationQueue owned(int capacity, AtomicInteger waiting) {
    return new ActivationQueue(new SpmcArrayQueue<>(capacity + 1), capacity, waiting);
  }

  /** A queue with many producers. */
  static ActivationQueue common(int capacity) {
    return new ActivationQueue(new MpmcArrayQueue<>(capacity + 1), capacity, new AtomicInteger());
  }

  /** Takes a place for one {@link #put}, unless the queue is full. */
  public boolean tryReserve() {
    return room.get() > 0 && room.getAndUpdate(left -> Math.max(0, left - 1)) > 0;
  }

  public void put(Activation work) {
    queue.add(work);
    waiting.incrementAndGet();
  }

  boolean hasWork() {
    return waiting.get() > 0;
  }

  @Nullable Activation poll() {
    Activation work = queue.poll();
    if (work != null) {
      waiting.decrementAndGet();
      room.incrementAndGet();
    }
    return work;
  }
}
