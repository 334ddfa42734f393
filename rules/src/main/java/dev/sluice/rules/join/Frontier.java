package dev.sluice.rules.join;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The ways of computing a subset that are worth keeping: the cheapest that only joins, and a few
 * that also aggregate, of which the dearer ones give fewer rows.
 */
final class Frontier {
  private static final int MAX_AGGREGATING = 3;

  private final List<JoinTree> aggregating = new ArrayList<>();
  private @Nullable JoinTree plain;
  private boolean complete;

  void offer(JoinTree tree) {
    if (!tree.aggregates()) {
      if (plain == null || tree.cost() < plain.cost()) {
        plain = tree;
      }
    } else if (aggregating.stream().noneMatch(known -> isAsGood(known, tree))) {
      aggregating.removeIf(known -> isAsGood(tree, known));
      aggregating.add(tree);
      aggregating.sort(Comparator.comparingDouble(JoinTree::cost));
      if (aggregating.size() > MAX_AGGREGATING) {
        // Keeps both ends: the cheapest, and the one with the fewest rows.
        aggregating.remove(MAX_AGGREGATING - 1);
      }
    }
  }

  /** Notes that every join has been offered. Returns true the first time. */
  boolean complete() {
    boolean first = !complete;
    complete = true;
    return first;
  }

  JoinTree plain() {
    return requireNonNull(plain);
  }

  List<JoinTree> all() {
    if (aggregating.isEmpty()) {
      return List.of(plain());
    }
    List<JoinTree> all = new ArrayList<>(aggregating);
    all.add(plain());
    return all;
  }

  private static boolean isAsGood(JoinTree tree, JoinTree other) {
    return tree.cost() <= other.cost() && tree.rows() <= other.rows();
  }
}
