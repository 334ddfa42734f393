package dev.sluice.rules.join;

import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.estimate.Combinations;
import dev.sluice.rules.estimate.Costs;
import java.util.List;
import org.apache.calcite.util.ImmutableBitSet;

/** Decides where the partial aggregates of an {@link EarlyAggregation} pay. */
final class PartialAggregateCosting implements JoinCosting.Grouping {
  /**
   * A partial aggregate that keeps more of its rows than this is not worth a place among the trees.
   */
  private static final double MAX_KEPT = 0.8;

  /** Multiplying a value by its weight, for one row. */
  private static final double WEIGHING = 1;

  private final EarlyAggregation aggregation;
  private final Columns columns;
  private final LinkEstimator links;
  private final Combinations combinations;

  PartialAggregateCosting(
      EarlyAggregation aggregation,
      Columns columns,
      LinkEstimator links,
      Combinations combinations) {
    this.aggregation = aggregation;
    this.columns = columns;
    this.links = links;
    this.combinations = combinations;
  }

  @Override
  public void offerTo(Subset subset) {
    ImmutableBitSet keys = aggregation.keys(subset);
    if (keys == null) {
      return;
    }
    double groups = combinations.groups(keys, links::column, subset.rows());
    for (JoinTree tree : subset.trees().all()) {
      if (groups <= MAX_KEPT * tree.rows()) {
        subset.trees().offer(new JoinTree.Grouped(tree, groups, withAggregate(tree, keys, groups)));
      }
    }
  }

  /** The cost of a tree for all the leaves, with the final aggregate. */
  double total(JoinTree tree) {
    ImmutableBitSet keys = aggregation.keyColumns();
    double groups = combinations.groups(keys, links::column, tree.subset().rows());
    double arguments = 0;
    for (AggregatePart part : aggregation.parts()) {
      arguments += Costs.expressions(part.inputs());
    }
    return withAggregate(tree, keys, Math.min(groups, tree.rows())) + tree.rows() * arguments;
  }

  private double withAggregate(JoinTree tree, ImmutableBitSet keys, double groups) {
    List<AggregatePart> parts = aggregation.parts();
    long weighed =
        tree.aggregates() ? parts.stream().filter(AggregatePart::countsDuplicates).count() : 0;
    return tree.cost()
        + tree.rows() * WEIGHING * weighed
        + Costs.aggregate(tree.rows(), groups, Costs.width(keys, columns), parts.size());
  }
}
