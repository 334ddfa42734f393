package dev.sluice.rules.physical;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.plan.PlanNode;
import java.util.List;

/** Keeps the rows for which all conditions are TRUE. */
final class SluiceFilter extends SluiceRel {
  private final List<Expr> conditions;

  SluiceFilter(Shape shape, List<Expr> conditions) {
    super(shape);
    this.conditions = conditions;
  }

  @Override
  SluiceRel with(Shape other) {
    return new SluiceFilter(other, conditions);
  }

  @Override
  String label(Labels labels) {
    return "Filter " + labels.conditions(conditions);
  }

  @Override
  PlanNode lower(Lowering lowering) {
    Expr condition = Exprs.remap(Exprs.and(conditions), input(0).positions());
    return new PlanNode.Filter(shape().number(), lowering.lower(input(0)), condition);
  }
}
