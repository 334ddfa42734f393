package dev.sluice.runtime.schedule.policy;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** A queue for each worker and stage, made on first use, that only its owner writes to. */
final class OwnedQueues {
  private final int workers;
  private final int capacity;
  private final AtomicReferenceArray<@Nullable WorkQueue> queues;
  private final AtomicInteger waiting = new AtomicInteger();

  OwnedQueues(Pipeline pipeline) {
    workers = pipeline.workers();
    capacity = pipeline.queueCapacity();
    queues = new AtomicReferenceArray<>(workers * pipeline.stages());
  }

  /** Called by the owner only. */
  WorkQueue of(int owner, int stage) {
    WorkQueue queue = queues.get(stage * workers + owner);
    if (queue == null) {
      queue = WorkQueue.owned(capacity, waiting);
      queues.set(stage * workers + owner, queue);
    }
    return queue;
  }

  boolean hasWork() {
    return waiting.get() > 0;
  }

  @Nullable Work poll(int owner, int stage) {
    WorkQueue queue = queues.get(stage * workers + owner);
    return queue == null ? null : queue.poll();
  }

  /** Starts with the taker's own queue, so that takers do not all crowd the first. */
  @Nullable Work pollAny(int taker, int stage) {
    Work work = null;
    for (int i = 0; work == null && i < workers && hasWork(); i++) {
      work = poll((taker + i) % workers, stage);
    }
    return work;
  }
}
