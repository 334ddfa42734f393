package dev.sluice.rules.segment;

import static java.util.Objects.requireNonNull;

import dev.sluice.rules.physical.SluiceRoot;
import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.plan.Home;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Shares the workers out among segments.
 *
 * <p>The last segment gets them all. The segments that it waits for directly can run at once, so
 * they divide its home in proportion to their cost, with that of all they wait for in turn; and so
 * on down. On 8 workers, two builds that cost 3 and 1 get workers 0-5 and 6-7. A segment that
 * several wait for gets the homes of them all, and segments that outnumber their workers share.
 *
 * @param disjoint if false, every segment starts on all workers
 */
record Homes(int workers, boolean disjoint) {

  /** The segments up to the one that ends in {@code root}, each after those it waits for. */
  List<SluiceRoot.Placement> place(int root, Map<Integer, SluiceRoot.Pipeline> pipelines) {
    Map<Integer, ImmutableBitSet> earlier = new LinkedHashMap<>();
    findEarlier(root, pipelines, earlier);
    List<Integer> order = List.copyOf(earlier.keySet());
    Home all = new Home(0, workers - 1);
    Map<Integer, Home> homes = new HashMap<>();
    for (int i = order.size() - 1; i >= 0 && disjoint; i--) {
      ImmutableBitSet direct = requireNonNull(pipelines.get(order.get(i))).waitsFor();
      for (int sink : direct) {
        direct = direct.except(requireNonNull(earlier.get(sink)));
      }
      List<Double> costs = new ArrayList<>();
      for (int sink : direct) {
        costs.add(cost(requireNonNull(earlier.get(sink)).set(sink), pipelines));
      }
      Iterator<Home> shares = divide(homes.getOrDefault(order.get(i), all), costs).iterator();
      direct.forEachInt(sink -> homes.merge(sink, shares.next(), Homes::spanning));
    }
    return order.stream()
        .map(sink -> new SluiceRoot.Placement(sink, homes.getOrDefault(sink, all)))
        .toList();
  }

  /** Notes for each segment all that must end before it starts, after doing so for those. */
  private static ImmutableBitSet findEarlier(
      int sink,
      Map<Integer, SluiceRoot.Pipeline> pipelines,
      Map<Integer, ImmutableBitSet> earlier) {
    ImmutableBitSet known = earlier.get(sink);
    if (known == null) {
      ImmutableBitSet.Builder found = ImmutableBitSet.builder();
      for (int other : requireNonNull(pipelines.get(sink)).waitsFor()) {
        found.set(other).addAll(findEarlier(other, pipelines, earlier));
      }
      known = found.build();
      earlier.put(sink, known);
    }
    return known;
  }

  private static double cost(ImmutableBitSet sinks, Map<Integer, SluiceRoot.Pipeline> pipelines) {
    CancelPoint.check();
    double cost = 1;
    for (int sink : sinks) {
      cost += requireNonNull(pipelines.get(sink)).cost();
    }
    return cost;
  }

  /** A part of the home for each cost. They are disjoint if there are workers enough. */
  static List<Home> divide(Home home, List<Double> costs) {
    int size = home.last() - home.first() + 1;
    double total = costs.stream().mapToDouble(Double::doubleValue).sum();
    List<Home> parts = new ArrayList<>();
    double before = 0;
    int next = 0;
    for (int i = 0; i < costs.size(); i++) {
      double after = before + costs.get(i);
      int end = (int) Math.round(size * after / total);
      if (costs.size() <= size) {
        end = Math.max(next + 1, Math.min(end, size - (costs.size() - 1 - i)));
      } else {
        next = Math.min(size - 1, (int) Math.round(size * before / total));
        end = Math.max(next + 1, end);
      }
      parts.add(new Home(home.first() + next, home.first() + end - 1));
      next = end;
      before = after;
    }
    return parts;
  }

  private static Home spanning(Home a, Home b) {
    return new Home(Math.min(a.first(), b.first()), Math.max(a.last(), b.last()));
  }
}
