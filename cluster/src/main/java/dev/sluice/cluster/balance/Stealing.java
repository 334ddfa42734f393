package dev.sluice.cluster.balance;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Stealing between nodes (Bouganim, Florescu and Valduriez): a node that has nothing left takes
 * probe work from the most loaded one, preferring what gives the most for the least copying.
 */
public final class Stealing {
  /** Less work than this, in nanoseconds, is done sooner than it is handed over. */
  static final double SMALLEST_HAUL = 3e6;

  /** A line must give this many times what it costs to copy. */
  private static final double SMALLEST_RETURN = 2;

  private Stealing() {}

  /**
   * What a starving node should take of the lines that nobody has started.
   *
   * @param copied the buckets whose build rows the thief has already, which cost it nothing
   */
  public static List<Move> plan(
      int thief, List<List<HashLine>> lines, Set<Integer> copied, long freeBytes) {
    int victim =
        IntStream.range(0, lines.size())
            .boxed()
            .max(Comparator.comparingDouble(node -> HashLine.total(lines.get(node))))
            .orElseThrow();
    ToDoubleFunction<HashLine> cost =
        line -> copied.contains(line.range().bucket()) ? 0 : line.copyCost();
    List<HashLine> bestFirst = new ArrayList<>(lines.get(victim));
    bestFirst.sort(
        Comparator.comparingDouble(line -> -line.work() / (1 + cost.applyAsDouble(line))));
    double wanted = HashLine.total(bestFirst) / 2;
    long room = freeBytes;
    List<Move> moves = new ArrayList<>();
    for (HashLine line : bestFirst) {
      HashLine part = line.upTo(wanted);
      long bytes = copied.contains(line.range().bucket()) ? 0 : line.bytes();
      if (part != null
          && bytes <= room
          && part.work() > SMALLEST_RETURN * cost.applyAsDouble(line)) {
        moves.add(new Move(part.range(), victim, thief, part.work()));
        wanted -= part.work();
        room -= bytes;
      }
    }
    boolean worthIt = moves.stream().mapToDouble(Move::work).sum() >= SMALLEST_HAUL;
    return worthIt && victim != thief ? moves : List.of();
  }
}
