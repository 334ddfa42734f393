package dev.sluice.rules.join;

import dev.sluice.runtime.error.CancelPoint;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * Finds the cheapest bushy order of a graph's joins.
 *
 * <p>It works on units, which start as the leaves. If they have few enough connected pairs, dynamic
 * programming tries all. If not, the two units with the smallest join become one, until they have.
 * A cross product is made only when nothing else is left.
 */
final class JoinEnumerator {
  /** Enough for a chain of 36 tables, a star of 11, or 8 that all join each other. */
  static final int PAIR_BUDGET = 8_000;

  private final JoinCosting costing;

  private final List<Subset> units;

  /** Greedy steps look at the same pairs again and again. */
  private final Map<List<Subset>, Optional<Subset>> knownJoins = new HashMap<>();

  private JoinEnumerator(JoinCosting costing) {
    this.costing = costing;

    this.units = costing.leaves();
  }

  /** The subset of all leaves, with its best trees. */
  static Subset solve(JoinCosting costing) {
    return new JoinEnumerator(costing).solve();
  }

  private Subset solve() {
    while (units.size() > 1) {
      CancelPoint.check();
      List<ConnectedPairs.Pair> pairs =
          units.size() > ConnectedPairs.MAX_NODES
              ? null
              : ConnectedPairs.of(neighbourMasks(), PAIR_BUDGET);
      if (pairs != null) {
        joinExactly(pairs);
      }
      if (units.size() > 1 && (pairs != null || !joinGreedily())) {
        forceCrossProduct();
      }
    }
    return units.get(0);
  }

  private long[] neighbourMasks() {
    long[] masks = new long[units.size()];
    for (int i = 0; i < masks.length; i++) {
      ImmutableBitSet near = costing.neighbours(units.get(i));
      for (int j = 0; j < masks.length; j++) {
        masks[i] |= near.intersects(units.get(j).leaves()) ? 1L << j : 0;
      }
    }
    return masks;
  }

  /** Replaces the units by the largest subsets that can be made without a cross product. */
  private void joinExactly(List<ConnectedPairs.Pair> pairs) {
    Map<Long, Subset> subsets = new LinkedHashMap<>();
    for (int i = 0; i < units.size(); i++) {
      subsets.put(1L << i, units.get(i));
    }
    for (ConnectedPairs.Pair pair : pairs) {
      Subset left = subsets.get(pair.left());
      Subset right = subsets.get(pair.right());
      Link link = left == null || right == null ? null : Link.between(left, right);
      if (link != null && !link.isCrossProduct()) {
        long both = pair.left() | pair.right();
        subsets.put(both, costing.join(link, subsets.get(both)));
      }
    }
    units.clear();
    List<Map.Entry<Long, Subset>> largestFirst = new ArrayList<>(subsets.entrySet());
    Collections.reverse(largestFirst);
    long taken = 0;
    for (Map.Entry<Long, Subset> entry : largestFirst) {
      if ((taken & entry.getKey()) == 0) {
        taken |= entry.getKey();
        units.add(entry.getValue());
      }
    }
  }

  /** Joins the two units whose result is smallest, if any two can be joined. */
  private boolean joinGreedily() {
    Subset best = null;
    for (int i = 0; i < units.size(); i++) {
      ImmutableBitSet near = costing.neighbours(units.get(i));
      for (Subset other : units.subList(i + 1, units.size())) {
        Subset joined = near.intersects(other.leaves()) ? join(units.get(i), other) : null;
        if (joined != null && (best == null || isSmaller(joined, best))) {
          best = joined;
        }
      }
    }
    if (best != null) {
      replaceUnits(best);
    }
    return best != null;
  }

  private static boolean isSmaller(Subset subset, Subset other) {
    return subset.rows() < other.rows()
        || (subset.rows() == other.rows()
            && subset.trees().plain().cost() < other.trees().plain().cost());
  }

  private @Nullable Subset join(Subset left, Subset right) {
    return knownJoins
        .computeIfAbsent(
            List.of(left, right),
            unused ->
                Optional.ofNullable(Link.between(left, right))
                    .filter(link -> !link.isCrossProduct())
                    .map(link -> costing.join(link, null)))
        .orElse(null);
  }

  /** Joins the two smallest units that may be joined. The order as written shows that two may. */
  private void forceCrossProduct() {
    units.sort(Comparator.comparingDouble(Subset::rows));
    for (int i = 1; i < units.size(); i++) {
      for (Subset smaller : units.subList(0, i)) {
        Link link = Link.between(smaller, units.get(i));
        if (link != null) {
          replaceUnits(costing.join(link, null));
          return;
        }
      }
    }
    throw new IllegalStateException("No two of " + units.size() + " inputs can be joined");
  }

  private void replaceUnits(Subset joined) {
    units.removeIf(unit -> unit.leaves().intersects(joined.leaves()));
    units.add(joined);
  }
}
