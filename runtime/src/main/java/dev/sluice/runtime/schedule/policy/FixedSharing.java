package dev.sluice.runtime.schedule.policy;

import dev.sluice.runtime.plan.Home;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Fixed processing: the workers of the home are dealt to the operators in advance, and stay there.
 *
 * <p>A worker waits when the next operator's queue is full. That cannot deadlock, even across
 * segments, because later stages always have higher-numbered workers.
 */
final class FixedSharing extends RedistributedSharing {
  private final List<Home> crews;

  FixedSharing(Pipeline pipeline) {
    super(pipeline);
    crews = assign(pipeline.costs(), pipeline.home());
  }

  /**
   * Gives each stage one worker, then each further worker to the stage that is slowest so far. With
   * fewer workers than stages, each worker takes a run of stages instead.
   */
  static List<Home> assign(List<Double> costs, Home home) {
    int stages = costs.size();
    int workers = home.last() - home.first() + 1;
    List<Home> crews = new ArrayList<>();
    if (workers < stages) {
      double total = costs.stream().mapToDouble(cost -> cost).sum();
      double before = 0;
      for (double cost : costs) {
        int share = (int) ((before + cost / 2) / total * workers);
        int worker = Math.min(home.last(), home.first() + share);
        crews.add(new Home(worker, worker));
        before += cost;
      }
      return crews;
    }
    int[] sizes = new int[stages];
    Arrays.fill(sizes, 1);
    for (int spare = workers - stages; spare > 0; spare--) {
      int slowest = 0;
      for (int stage = 1; stage < stages; stage++) {
        if (costs.get(stage) / sizes[stage] > costs.get(slowest) / sizes[slowest]) {
          slowest = stage;
        }
      }
      sizes[slowest]++;
    }
    int first = home.first();
    for (int size : sizes) {
      crews.add(new Home(first, first + size - 1));
      first += size;
    }
    return crews;
  }

  @Override
  public boolean mayRun(int worker, int stage) {
    return crews.get(stage).contains(worker);
  }

  @Override
  public @Nullable WorkQueue outputQueue(int worker, int stage) {
    return mayRun(worker, stage) ? null : super.outputQueue(worker, stage);
  }
}
