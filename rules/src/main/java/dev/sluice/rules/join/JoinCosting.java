package dev.sluice.rules.join;

import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.HashJoin;
import dev.sluice.rules.estimate.Costs;
import dev.sluice.rules.estimate.Estimator;
import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.plan.JoinKind;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/** Works out the size and cost of joining subsets, and keeps the trees that are best for each. */
final class JoinCosting {
  /** Offers a subset the trees that aggregate its rows, once all its joins are known. */
  interface Grouping {
    void offerTo(Subset subset);
  }

  private final JoinGraph graph;
  private final Columns columns;
  private final Estimator estimator;
  private final LinkEstimator links;
  private final Grouping grouping;

  JoinCosting(
      JoinGraph graph,
      Columns columns,
      Estimator estimator,
      LinkEstimator links,
      Grouping grouping) {
    this.graph = graph;
    this.columns = columns;
    this.estimator = estimator;
    this.links = links;
    this.grouping = grouping;
  }

  List<Subset> leaves() {
    List<Subset> leaves = new ArrayList<>();
    for (int i = 0; i < graph.leaves().size(); i++) {
      double rows = estimator.rows(graph.leaves().get(i).relation());
      Subset leaf = new Subset(graph, i, rows, columns);
      leaf.trees().offer(new JoinTree.Input(leaf, rows));
      leaves.add(leaf);
    }
    return leaves;
  }

  /** The leaves that could be joined to a subset without a cross product. */
  ImmutableBitSet neighbours(Subset subset) {
    CancelPoint.check();
    ImmutableBitSet.Builder near = ImmutableBitSet.builder();
    subset.leaves().forEachInt(leaf -> near.addAll(graph.neighbours().get(leaf)));
    return near.build().except(subset.leaves());
  }

  /**
   * Offers every way of joining the sides of a link to the subset that they make, and returns it.
   *
   * @param known that subset, if another link has made it before
   */
  Subset join(Link link, @Nullable Subset known) {
    LinkEstimator.Shares shares = links.shares(link, known);
    Subset subset = known;
    if (subset == null) {
      double rows = shares.rows(shares.size(link.left().rows(), link.right().rows()));
      subset = new Subset(graph, link, rows, columns);
    }
    for (JoinTree left : finalTrees(link.left())) {
      for (JoinTree right : finalTrees(link.right())) {
        JoinTree.Sides sides = new JoinTree.Sides(link, left, right);
        offer(subset, sides, shares, false);
        offer(subset, sides, shares, true);
      }
    }
    return subset;
  }

  private List<JoinTree> finalTrees(Subset subset) {
    if (subset.trees().complete()) {
      grouping.offerTo(subset);
    }
    return subset.trees().all();
  }

  private static void offer(
      Subset subset, JoinTree.Sides sides, LinkEstimator.Shares shares, boolean buildLeft) {
    JoinKind kind = sides.link().kind(buildLeft);
    if (kind == null) {
      return;
    }
    JoinTree build = buildLeft ? sides.left() : sides.right();
    JoinTree probe = buildLeft ? sides.right() : sides.left();
    HashJoin.Size size = shares.size(sides.left().rows(), sides.right().rows());
    double pairCost = 0;
    for (Edge.Condition condition : sides.link().conditions()) {
      pairCost += condition.cost();
    }
    Costs.JoinWork work =
        new Costs.JoinWork(probe.rows(), build.rows(), size.pairs(), pairCost, size.rows());
    double cost =
        probe.cost()
            + build.cost()
            + Costs.build(build.rows(), width(build.subset(), build.aggregates()))
            + Costs.probe(kind, work, width(subset, sides.aggregates()));
    subset
        .trees()
        .offer(new JoinTree.Joined(subset, sides, buildLeft, size, shares.rows(size), cost));
  }

  /** Aggregated rows also carry how many rows each stands for. */
  private static double width(Subset subset, boolean aggregated) {
    return subset.width() + (aggregated ? 1 : 0);
  }
}
