package dev.sluice.runtime.schedule.policy;

import dev.sluice.runtime.plan.Home;
import org.jspecify.annotations.Nullable;

/**
 * Dynamic processing: every batch is published in its producer's queue. A worker takes from its own
 * queues first, then from anyone's, and has no home.
 */
final class DynamicSharing implements SharingPolicy {
  private final int positions;
  private final OwnedQueues queues;

  DynamicSharing(Pipeline pipeline) {
    positions = pipeline.positions();
    queues = new OwnedQueues(pipeline);
  }

  @Override
  public boolean prefers(int worker, Home home) {
    return true;
  }

  @Override
  public ActivationQueue outputQueue(int worker, int position) {
    return queues.of(worker, position);
  }

  @Override
  public boolean hasWorkFor(int worker) {
    return queues.hasWork();
  }

  @Override
  public @Nullable Activation take(int worker) {
    Activation work = null;
    for (int position = positions - 1; work == null && position > 0; position--) {
      work = queues.poll(worker, position);
    }
    for (int position = positions - 1; work == null && position > 0; position--) {
      work = queues.pollAny(worker, position);
    }
    return work;
  }
}
