package dev.sluice.runtime.schedule.policy;

import dev.sluice.runtime.plan.Home;
import org.jspecify.annotations.Nullable;

/**
 * Dynamic processing: every batch is published in its producer's queue. A worker takes from its own
 * queues first, then from anyone's, and has no home.
 */
final class DynamicSharing implements Sharing {
  private final int stages;
  private final OwnedQueues queues;

  DynamicSharing(Pipeline pipeline) {
    stages = pipeline.stages();
    queues = new OwnedQueues(pipeline);
  }

  @Override
  public boolean prefers(int worker, Home home) {
    return true;
  }

  @Override
  public WorkQueue outputQueue(int worker, int stage) {
    return queues.of(worker, stage);
  }

  @Override
  public boolean hasWorkFor(int worker) {
    return queues.hasWork();
  }

  @Override
  public @Nullable Work take(int worker) {
    Work work = null;
    for (int stage = stages - 1; work == null && stage > 0; stage--) {
      work = queues.poll(worker, stage);
    }
    for (int stage = stages - 1; work == null && stage > 0; stage--) {
      work = queues.pollAny(worker, stage);
    }
    return work;
  }
}
