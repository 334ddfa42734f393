package dev.sluice.rules.physical;

import dev.sluice.rules.function.RexRaising;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.plan.PlanNode;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rex.RexNode;

/** Keeps the rows for which the condition is TRUE. */
public final class SluiceFilter extends Filter implements SluiceRel {
  private final NodeInfo info;
  private final Expr test;

  private SluiceFilter(
      RelTraitSet traits, NodeInfo info, RelNode input, Expr test, RexNode condition) {
    super(input.getCluster(), traits, input, condition);
    this.info = info;
    this.test = test;
  }

  static SluiceFilter create(NodeInfo info, SluiceRel input, Expr test) {
    return new SluiceFilter(
        SluiceRel.traitsAbove(input), info, input, test, RexRaising.over(input).raise(test));
  }

  public Expr test() {
    return test;
  }

  @Override
  public NodeInfo info() {
    return info;
  }

  @Override
  public Filter copy(RelTraitSet traits, RelNode input, RexNode other) {
    Settled.requireSame(this, condition, other);
    return new SluiceFilter(traits, info, input, test, condition);
  }

  @Override
  public PlanNode lower(Lowering lowering) {
    return new PlanNode.Filter(lowering.idOf(this), lowering.lower(input(0)), test);
  }
}
