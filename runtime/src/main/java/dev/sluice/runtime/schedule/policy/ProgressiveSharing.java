package dev.sluice.runtime.schedule.policy;

import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Progressive sharing. While every worker has work, nothing is copied and no queue exists. Once one
 * is idle, the others cut their most upstream work in two, since that carries the most with it, and
 * publish half. The <em>sharing level</em> is how far downstream they have had to go; it only
 * rises.
 *
 * <p>In the paper the idle worker raises the level, one operator at a time, until it finds work.
 * Here it parks and the owners raise the level for it, which reaches the same level without
 * spinning.
 */
final class ProgressiveSharing implements SharingPolicy {
  private final OwnedQueues queues;
  private final AtomicInteger level = new AtomicInteger();

  ProgressiveSharing(Pipeline pipeline) {
    queues = new OwnedQueues(pipeline);
  }

  @Override
  public boolean splits() {
    return true;
  }

  @Override
  public ActivationQueue open(int worker, int position) {
    level.accumulateAndGet(position + 1, Math::max);
    return queues.of(worker, position);
  }

  @Override
  public int level() {
    return level.get();
  }

  @Override
  public boolean hasWorkFor(int worker) {
    return level.get() > 0 && queues.hasWork();
  }

  @Override
  public @Nullable Activation take(int worker) {
    for (int position = 0; position < level.get(); position++) {
      Activation work = queues.pollAny(worker, position);
      if (work != null) {
        return work;
      }
    }
    return null;
  }
}
