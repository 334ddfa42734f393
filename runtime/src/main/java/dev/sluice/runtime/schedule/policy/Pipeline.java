package dev.sluice.runtime.schedule.policy;

import dev.sluice.runtime.plan.Home;
import java.util.List;

/**
 * What a policy knows of the pipeline that it serves. Its positions are numbered downstream, and
 * position 0 is the source.
 *
 * @param costs the estimated work of each position
 * @param queueCapacity how much work one queue holds
 */
public record Pipeline(int workers, Home home, List<Double> costs, int queueCapacity) {
  int positions() {
    return costs.size();
  }
}
