package dev.sluice.adapter.embed;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.calcite.plan.volcano.RelSubset;
import org.apache.calcite.plan.volcano.VolcanoPlanner;
import org.apache.calcite.rel.RelNode;
import org.jspecify.annotations.Nullable;

/** Reads a plan back out of Volcano's memo, as nearly as it was put in. */
final class OriginalPlan {
  private final VolcanoPlanner planner;
  private final Set<RelNode> nodes = new HashSet<>();

  /** The sets between the root and the present node, each known by its first member. */
  private final Set<RelNode> path = new HashSet<>();

  private final RelNode tree;

  OriginalPlan(VolcanoPlanner planner, RelSubset root) {
    this.planner = planner;
    this.tree = Objects.requireNonNull(read(root), "a plan without cycles");
  }

  /** The plan, with real nodes in place of sets. */
  RelNode tree() {
    return tree;
  }

  /** The members of the memo that the tree was made from. */
  Set<RelNode> nodes() {
    return nodes;
  }

  /**
   * Null if every way leads back to a set on the path. Removing a needless projection, for one,
   * merges it with its input, so that it then reads from its own set.
   */
  private @Nullable RelNode read(RelSubset subset) {
    RelNode first = Objects.requireNonNull(subset.getOriginal());
    if (!path.add(first)) {
      return null;
    }
    RelNode tree = withInputs(first);
    Iterator<RelNode> others =
        Objects.requireNonNull(planner.getSubset(first)).getRelList().iterator();
    while (tree == null && others.hasNext()) {
      tree = withInputs(others.next());
    }
    path.remove(first);
    return tree;
  }

  private @Nullable RelNode withInputs(RelNode member) {
    List<RelNode> inputs = new ArrayList<>();
    for (RelNode input : member.getInputs()) {
      RelNode tree = read((RelSubset) input);
      if (tree == null) {
        return null;
      }
      inputs.add(tree);
    }
    nodes.add(member);
    return inputs.isEmpty() ? member : member.copy(member.getTraitSet(), inputs);
  }
}
