package dev.sluice.cluster.balance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Hash-line migration (Davis and Kitsuregawa): once every node has probed a sample, move lines from
 * the nodes that have more than the mean left to do to those with less, first fit decreasing.
 */
public final class Migration {
  /** What pausing and resuming the nodes costs, in nanoseconds. */
  static final double PROTOCOL_COST = 2e6;

  /** Estimates from a sample are not good enough to chase a smaller share of the time. */
  private static final double SMALLEST_GAIN = 0.1;

  private Migration() {}

  /** The moves for these remaining lines, by node; none unless they gain more than they cost. */
  public static List<Move> plan(List<List<HashLine>> lines) {
    double[] loads = lines.stream().mapToDouble(HashLine::total).toArray();
    double before = Arrays.stream(loads).max().orElse(0);
    double mean = Arrays.stream(loads).average().orElse(0);
    List<Integer> lightestFirst =
        IntStream.range(0, loads.length)
            .boxed()
            .sorted(Comparator.comparingDouble(node -> loads[node]))
            .toList();
    double[] copying = new double[loads.length];
    List<Move> moves = new ArrayList<>();
    for (int i = loads.length - 1; i >= 0 && loads[lightestFirst.get(i)] > mean; i--) {
      int from = lightestFirst.get(i);
      List<HashLine> largestFirst = new ArrayList<>(lines.get(from));
      largestFirst.sort(Comparator.comparingDouble(line -> -line.work()));
      for (HashLine line : largestFirst) {
        HashLine rest = line;
        for (int to : lightestFirst) {
          HashLine part = rest.upTo(Math.min(mean - loads[to], loads[from] - mean));
          if (part != null && part.work() > part.copyCost()) {
            moves.add(new Move(part.range(), from, to, part.work()));
            loads[from] -= part.work();
            loads[to] += part.work();
            copying[to] += part.copyCost();
            rest = rest.without(part);
          }
        }
      }
    }
    double after =
        IntStream.range(0, loads.length).mapToDouble(n -> loads[n] + copying[n]).max().orElse(0);
    return before - after > Math.max(PROTOCOL_COST, SMALLEST_GAIN * before) ? moves : List.of();
  }
}
