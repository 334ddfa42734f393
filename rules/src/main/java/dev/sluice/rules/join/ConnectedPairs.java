package dev.sluice.rules.join;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Lists the pairs of disjoint, connected sets of nodes that have an edge between them, each once:
 * exactly the joins that a bushy tree without cross products can have. This is DPccp (Moerkotte and
 * Neumann, 2006). Sets are bits of a long.
 *
 * <p>The chain a–b–c has four: a|b, b|c, a|bc and ab|c. A set is grown from its lowest node, a ring
 * of neighbours at a time; what a ring passed over is barred from the later rings, so that no set
 * is reached twice.
 */
final class ConnectedPairs {
  static final int MAX_NODES = Long.SIZE - 1;

  /** Two sets that can be joined. */
  record Pair(long left, long right) {
    int size() {
      return Long.bitCount(left | right);
    }
  }

  private final long[] neighbours;
  private final List<Pair> pairs = new ArrayList<>();
  private final int budget;
  private int sets;

  private ConnectedPairs(long[] neighbours, int budget) {
    this.neighbours = neighbours;
    this.budget = budget;
  }

  /** The pairs, smallest first, or null if there are more than {@code budget}. */
  static @Nullable List<Pair> of(long[] neighbours, int budget) {
    ConnectedPairs search = new ConnectedPairs(neighbours, budget);
    for (int node = neighbours.length - 1; node >= 0; node--) {
      search.findPartners(1L << node);
      search.grow(1L << node, upTo(1L << node), search::findPartners);
    }
    if (search.isOverBudget()) {
      return null;
    }
    search.pairs.sort(Comparator.comparingInt(Pair::size));
    return search.pairs;
  }

  /** Visits every connected set that has {@code set}, something more, and nothing barred. */
  private void grow(long set, long barred, LongConsumer visitor) {
    long ring = around(set) & ~barred;
    for (long more = ring & -ring; more != 0 && !isOverBudget(); more = (more - ring) & ring) {
      visitor.accept(set | more);
      grow(set | more, barred | ring, visitor);
    }
  }

  /** A partner has only nodes above the set's lowest, or the pair would be found twice. */
  private void findPartners(long set) {
    sets++;
    long barred = set | upTo(Long.lowestOneBit(set));
    long ring = around(set) & ~barred;
    for (long rest = ring; rest != 0; rest &= rest - 1) {
      long start = Long.lowestOneBit(rest);
      pairs.add(new Pair(set, start));
      grow(start, barred | (ring & upTo(start)), partner -> pairs.add(new Pair(set, partner)));
    }
  }

  /** Every set of several nodes is some pair joined, so too many sets mean too many pairs. */
  private boolean isOverBudget() {
    return pairs.size() > budget || sets - neighbours.length > budget;
  }

  private long around(long set) {
    long around = 0;
    for (long rest = set; rest != 0; rest &= rest - 1) {
      around |= neighbours[Long.numberOfTrailingZeros(rest)];
    }
    return around & ~set;
  }

  private static long upTo(long node) {
    return node | (node - 1);
  }
}
