package dev.sluice.rules.join;

import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.rules.estimate.Estimator;
import dev.sluice.runtime.expr.Expr;
import java.util.Collections;
import java.util.Comparator;
import java.util.Map;
import org.apache.calcite.util.ImmutableBitSet;

/** Replaces each tree of joins in a query by the cheapest tree of hash joins that it finds. */
public final class JoinOrdering {
  /** Aggregating early multiplies the trees to compare, so it is tried on small graphs only. */
  private static final int MAX_LEAVES_FOR_PARTIALS = 8;

  /** Groups are harder to estimate than joins, so partial aggregates must promise a clear gain. */
  private static final double REQUIRED_GAIN = 0.85;

  /** Joins whose output is this many times their largest input justify better statistics. */
  private static final double EXPANSION = 2;

  private final Columns columns;
  private final Estimator estimator;
  private final JoinRegions regions;

  public JoinOrdering(Columns columns, Estimator estimator) {
    this.columns = columns;
    this.estimator = estimator;
    this.regions = new JoinRegions(estimator.bounds());
  }

  /** The relation with all its joins ordered. It keeps the columns that are {@code live}. */
  public Relation order(Relation relation, ImmutableBitSet live) {
    if (relation instanceof Relation.Aggregate aggregate) {
      if (aggregate.input() instanceof Relation.Compute compute && regions.opens(compute.input())) {
        return orderBelow(aggregate, compute.input(), compute.definitions());
      }
      if (regions.opens(aggregate.input())) {
        return orderBelow(aggregate, aggregate.input(), Map.of());
      }
    }
    if (relation instanceof Relation.Join || regions.opens(relation)) {
      JoinGraph graph = GraphBuilder.build(relation, Map.of(), live, regions, this::order);
      Subset all = solve(graph, new LinkEstimator(graph, estimator), subset -> {});
      return joinsOnly(graph, all, live);
    }
    ImmutableBitSet liveBelow = live.union(relation.reads());
    return relation.mapInputs(input -> order(input, liveBelow));
  }

  private Relation orderBelow(
      Relation.Aggregate aggregate, Relation joins, Map<Integer, Expr> computed) {
    JoinGraph graph = GraphBuilder.build(joins, computed, aggregate.reads(), regions, this::order);
    LinkEstimator links = new LinkEstimator(graph, estimator);
    Subset all = solve(graph, links, subset -> {});
    EarlyAggregation early =
        graph.leaves().size() > MAX_LEAVES_FOR_PARTIALS
            ? null
            : EarlyAggregation.of(aggregate, graph, columns, regions.bounds());
    if (early != null) {
      JoinTree plain = all.trees().plain();
      PartialAggregateCosting partials =
          new PartialAggregateCosting(
              early, columns, links, estimator.combinations(expands(graph, plain)));
      JoinTree best =
          Collections.min(
              solve(graph, links, partials).trees().all(),
              Comparator.comparingDouble(partials::total));
      if (best.aggregates() && partials.total(best) < REQUIRED_GAIN * partials.total(plain)) {
        return early.finish(new TreeBuilder(graph, columns, early).build(best));
      }
    }
    return aggregate.withInput(joinsOnly(graph, all, aggregate.reads()));
  }

  private Subset solve(JoinGraph graph, LinkEstimator links, JoinCosting.Grouping grouping) {
    return JoinEnumerator.solve(new JoinCosting(graph, columns, estimator, links, grouping));
  }

  private Relation joinsOnly(JoinGraph graph, Subset all, ImmutableBitSet live) {
    Relation joined = new TreeBuilder(graph, columns, null).build(all.trees().plain()).relation();
    return graph.withDefinitions(joined, live);
  }

  private boolean expands(JoinGraph graph, JoinTree tree) {
    double largestInput = 0;
    for (JoinGraph.Leaf leaf : graph.leaves()) {
      largestInput = Math.max(largestInput, estimator.rows(leaf.relation()));
    }
    return mostPairs(tree) > EXPANSION * largestInput;
  }

  private static double mostPairs(JoinTree tree) {
    if (tree instanceof JoinTree.Joined joined) {
      double below = Math.max(mostPairs(joined.sides().left()), mostPairs(joined.sides().right()));
      return Math.max(joined.size().pairs(), below);
    }
    return 0;
  }
}
