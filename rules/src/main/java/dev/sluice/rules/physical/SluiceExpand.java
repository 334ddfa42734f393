package dev.sluice.rules.physical;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.plan.PlanNode;
import java.util.List;

/** Makes a row for each projection and input row. */
final class SluiceExpand extends SluiceRel {
  private final List<List<Expr>> projections;

  SluiceExpand(Shape shape, List<List<Expr>> projections) {
    super(shape);
    this.projections = projections;
  }

  @Override
  SluiceRel with(Shape other) {
    return new SluiceExpand(other, projections);
  }

  @Override
  String label(Labels labels) {
    return "Expand %d ways to %s".formatted(projections.size(), labels.columns(shape().output()));
  }

  @Override
  PlanNode lower(Lowering lowering) {
    return new PlanNode.Expand(
        shape().number(),
        lowering.lower(input(0)),
        projections.stream().map(row -> Lowering.over(input(0), row)).toList());
  }
}
