package dev.sluice.runtime.schedule.policy;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** A queue for each worker and position, made on first use, that only its owner writes to. */
final class OwnedQueues {
  private final int workers;
  private final int capacity;
  private final AtomicReferenceArray<@Nullable ActivationQueue> queues;
  private final AtomicInteger waiting = new AtomicInteger();

  OwnedQueues(Pipeline pipeline) {
    workers = pipeline.workers();
    capacity = pipeline.queueCapacity();
    queues = new AtomicReferenceArray<>(workers * pipeline.positions());
  }

  /** Called by the owner only. */
  ActivationQueue of(int owner, int position) {
    ActivationQueue queue = queues.get(position * workers + owner);
    if (queue == null) {
      queue = ActivationQueue.owned(capacity, waiting);
      queues.set(position * workers + owner, queue);
    }
    return queue;
  }

  boolean hasWork() {
    return waiting.get() > 0;
  }

  @Nullable Activation poll(int owner, int position) {
    ActivationQueue queue = queues.get(position * workers + owner);
    return queue == null ? null : queue.poll();
  }

  /** Starts with the taker's own queue, so that takers do not all crowd the first. */
  @Nullable Activation pollAny(int taker, int position) {
    Activation work = null;
    for (int i = 0; work == null && i < workers && hasWork(); i++) {
      work = poll((taker + i) % workers, position);
    }
    return work;
  }
}
