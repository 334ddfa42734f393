package dev.sluice.rules.physical;

import dev.sluice.runtime.plan.PlanNode;

/** Reads the rows that an enclosing recursion found last. */
final class SluiceWorkTable extends SluiceRel {
  private final int recursion;

  SluiceWorkTable(Shape shape, int recursion) {
    super(shape);
    this.recursion = recursion;
  }

  @Override
  SluiceRel with(Shape other) {
    return new SluiceWorkTable(other, recursion);
  }

  @Override
  String label(Labels labels) {
    return "WorkTable " + labels.columns(shape().output());
  }

  @Override
  PlanNode lower(Lowering lowering) {
    return new PlanNode.WorkTable(shape().number(), recursion, types());
  }
}
