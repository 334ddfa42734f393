package dev.sluice.runtime.schedule.policy;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Each operator has one queue, which all workers fill and empty, downstream first. */
class RedistributedSharing implements SharingPolicy {
  private final ActivationQueue[] queues;

  RedistributedSharing(Pipeline pipeline) {
    queues = new ActivationQueue[pipeline.positions()];
    int capacity = pipeline.queueCapacity() * pipeline.workers();
    Arrays.setAll(queues, position -> ActivationQueue.common(capacity));
  }

  @Override
  public @Nullable ActivationQueue outputQueue(int worker, int position) {
    return queues[position];
  }

  @Override
  public boolean hasWorkFor(int worker) {
    for (int position = 1; position < queues.length; position++) {
      if (mayRun(worker, position) && queues[position].hasWork()) {
        return true;
      }
    }
    return false;
  }

  @Override
  public @Nullable Activation take(int worker) {
    Activation work = null;
    for (int position = queues.length - 1; work == null && position > 0; position--) {
      work = mayRun(worker, position) ? queues[position].poll() : null;
    }
    return work;
  }
}
