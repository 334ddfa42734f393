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
 * segments, because later operators always have higher-numbered workers.
 */
final class FixedSharing extends RedistributedSharing {
  private final List<Home> crews;

  FixedSharing(Pipeline pipeline) {
    super(pipeline);
    crews = assign(pipeline.costs(), pipeline.home());
  }

  /**
   * Gives each operator one worker, then each further worker to the one that is slowest so far.
   * With fewer workers than operators, each worker takes a run of them instead.
   */
  static List<Home> assign(List<Double> costs, Home home) {
    int positions = costs.size();
    int workers = home.last() - home.first() + 1;
    List<Home> crews = new ArrayList<>();
    if (workers < positions) {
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
    int[] sizes = new int[positions];
    Arrays.fill(sizes, 1);
    for (int spare = workers - positions; spare > 0; spare--) {
      int slowest = 0;
      for (int position = 1; position < positions; position++) {
        if (costs.get(position) / sizes[position] > costs.get(slowest) / sizes[slowest]) {
          slowest = position;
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
  public boolean mayRun(int worker, int position) {
    return crews.get(position).contains(worker);
  }

  @Override
  public @Nullable ActivationQueue outputQueue(int worker, int position) {
    return mayRun(worker, position) ? null : super.outputQueue(worker, position);
  }
}
