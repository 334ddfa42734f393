package dev.sluice.rules;

import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.Importer;
import dev.sluice.rules.algebra.Pruner;
import dev.sluice.rules.algebra.Statement;
import dev.sluice.rules.estimate.Estimator;
import dev.sluice.rules.join.JoinOrdering;
import dev.sluice.rules.join.MarkJoins;
import dev.sluice.rules.physical.Implementor;
import dev.sluice.rules.physical.Lowering;
import dev.sluice.rules.physical.SluiceRoot;
import dev.sluice.rules.rewrite.Rewriter;
import dev.sluice.rules.segment.Segmenter;
import dev.sluice.rules.tune.Hoisting;
import dev.sluice.runtime.error.CancelPoint;
import org.apache.calcite.rel.RelNode;

/** Turns a logical plan into one that the runtime can run. */
public final class Planner {
  private Planner() {}

  /** Plans a query as it comes from {@code SqlToRelConverter}, sub-queries unexpanded. */
  public static PlannedQuery plan(RelNode logical, PlannerOptions options) {
    return CancelPoint.during(options.checkCancelled(), () -> run(logical, options));
  }

  private static PlannedQuery run(RelNode logical, PlannerOptions options) {
    Statement statement = Pruner.prune(Importer.translate(Rewriter.rewrite(logical)));

    statement = statement.apply(new MarkJoins(options.statistics())::simplify);

    Columns columns = statement.columns();
    Estimator estimator = new Estimator(columns, options.statistics());
    statement = statement.apply(new JoinOrdering(columns, estimator)::order);
    // Early aggregation counts rows whether or not anything will read the count.
    statement = Pruner.prune(statement);
    Hoisting hoisting = new Hoisting(columns, estimator);
    statement = statement.apply((relation, live) -> hoisting.hoist(relation));

    SluiceRoot physical = Implementor.implement(logical.getCluster(), statement, estimator);
    SluiceRoot scheduled = Segmenter.schedule(physical, options.workers(), options.disjointHomes());
    return new PlannedQuery(scheduled, Lowering.lowerPlan(scheduled));
  }
}
