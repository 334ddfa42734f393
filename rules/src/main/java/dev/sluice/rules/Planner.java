package dev.sluice.rules;

import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.Statement;
import dev.sluice.rules.estimate.Estimator;
import dev.sluice.rules.join.JoinOrdering;
import dev.sluice.rules.join.MarkJoins;
import dev.sluice.rules.physical.Implementor;
import dev.sluice.rules.physical.Lowering;
import dev.sluice.rules.physical.SluiceRoot;
import dev.sluice.rules.rewrite.Decorrelator;
import dev.sluice.rules.rewrite.FilterPushdown;
import dev.sluice.rules.rewrite.Pruner;
import dev.sluice.rules.rewrite.Renumbering;
import dev.sluice.rules.rewrite.SubQueryFusion;
import dev.sluice.rules.rewrite.SubplanSharing;
import dev.sluice.rules.segment.Segmenter;
import dev.sluice.rules.translate.Translator;
import dev.sluice.rules.tune.Hoisting;
import dev.sluice.runtime.error.CancelPoint;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptLattice;
import org.apache.calcite.plan.RelOptMaterialization;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.tools.Program;

/**
 * The passes that turn a logical plan into one that the runtime can run, in their order. A plan has
 * four forms and never returns to an earlier one: Calcite's logical nodes, the algebra, Sluice's
 * physical nodes, and the runtime's plan.
 *
 * <p>The logical plan is made by Sluice's own binder, or copied from a host's; neither goes through
 * {@code SqlToRelConverter} on the way here. Its sub-queries may be left unexpanded.
 */
public final class Planner implements Program {
  /** The passes that need no statistics. */
  private static final List<UnaryOperator<Statement>> REWRITES =
      List.of(
          SubQueryFusion::apply,
          FilterPushdown::apply,
          Decorrelator::apply,
          SubplanSharing::apply,
          Renumbering::apply,
          Pruner::prune);

  private final PlannerOptions options;

  /**
   * The whole optimiser as one of Calcite's programs; its passes do not work on Calcite's nodes.
   */
  public Planner(PlannerOptions options) {
    this.options = options;
  }

  public static PlannedQuery plan(RelNode logical, PlannerOptions options) {
    SluiceRoot physical = new Planner(options).optimize(logical);
    return new PlannedQuery(
        physical, CancelPoint.during(options.checkCancelled(), () -> Lowering.lowerPlan(physical)));
  }

  /** The plan in the algebra, ready for its joins to be ordered. */
  public static Statement rewrite(RelNode logical) {
    Statement statement = Translator.translate(logical);
    for (UnaryOperator<Statement> pass : REWRITES) {
      statement = pass.apply(statement);
    }
    return statement;
  }

  /** Gives nodes in Sluice's convention, whatever traits are asked for. */
  @Override
  public RelNode run(
      RelOptPlanner planner,
      RelNode logical,
      RelTraitSet traits,
      List<RelOptMaterialization> materializations,
      List<RelOptLattice> lattices) {
    return optimize(logical);
  }

  private SluiceRoot optimize(RelNode logical) {
    return CancelPoint.during(
        options.checkCancelled(), () -> implement(rewrite(logical), logical.getCluster()));
  }

  /** The passes that go by the data. */
  private SluiceRoot implement(Statement rewritten, RelOptCluster cluster) {
    Columns columns = rewritten.columns();
    Estimator estimator = new Estimator(columns, options.statistics());
    Statement ordered =
        rewritten
            .apply(new MarkJoins(options.statistics())::simplify)
            .apply(new JoinOrdering(columns, estimator)::order);
    // Early aggregation counts rows whether or not anything will read the count.
    Statement tuned = Pruner.prune(ordered).rewrite(new Hoisting(columns, estimator)::hoist);
    SluiceRoot physical = Implementor.implement(cluster, tuned, estimator);
    return Segmenter.schedule(physical, options.workers(), options.disjointHomes());
  }
}
