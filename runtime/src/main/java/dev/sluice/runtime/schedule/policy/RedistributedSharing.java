package dev.sluice.runtime.schedule.policy;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Each operator has one queue, which all workers fill and empty, downstream first. */
class RedistributedSharing implements Sharing {
  private final WorkQueue[] queues;

  RedistributedSharing(Pipeline pipeline) {
    queues = new WorkQueue[pipeline.stages()];
    int capacity = pipeline.queueCapacity() * pipeline.workers();
    Arrays.setAll(queues, stage -> WorkQueue.common(capacity));
  }

  @Override
  public @Nullable WorkQueue outputQueue(int worker, int stage) {
    return queues[stage];
  }

  @Override
  public boolean hasWorkFor(int worker) {
    for (int stage = 1; stage < queues.length; stage++) {
      if (mayRun(worker, stage) && queues[stage].hasWork()) {
        return true;
      }
    }
    return false;
  }

  @Override
  public @Nullable Work take(int worker) {
    Work work = null;
    for (int stage = queues.length - 1; work == null && stage > 0; stage--) {
      work = mayRun(worker, stage) ? queues[stage].poll() : null;
    }
    return work;
  }
}
