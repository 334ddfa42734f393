package dev.sluice.rules.physical;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.plan.PlanNode;
import java.util.List;

/** Rows of constants. */
final class SluiceValues extends SluiceRel {
  private final List<List<Expr>> rows;

  SluiceValues(Shape shape, List<List<Expr>> rows) {
    super(shape);
    this.rows = rows;
  }

  @Override
  SluiceRel with(Shape other) {
    return new SluiceValues(other, rows);
  }

  @Override
  String label(Labels labels) {
    return (rows.isEmpty() ? "Empty" : "Values")
        + Labels.clause(" ", labels.columns(shape().output()));
  }

  @Override
  PlanNode lower(Lowering lowering) {
    return new PlanNode.Constants(shape().number(), types(), rows);
  }
}
