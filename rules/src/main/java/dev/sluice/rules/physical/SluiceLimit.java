package dev.sluice.rules.physical;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.plan.PlanNode;
import org.jspecify.annotations.Nullable;

/** Skips some rows and keeps some, in whatever order they come. */
final class SluiceLimit extends SluiceRel {
  private final @Nullable Expr offset;
  private final @Nullable Expr count;

  SluiceLimit(Shape shape, @Nullable Expr offset, @Nullable Expr count) {
    super(shape);
    this.offset = offset;
    this.count = count;
  }

  @Override
  SluiceRel with(Shape other) {
    return new SluiceLimit(other, offset, count);
  }

  @Override
  String label(Labels labels) {
    return "Limit" + Labels.limit(offset, count);
  }

  @Override
  PlanNode lower(Lowering lowering) {
    return new PlanNode.Limit(shape().number(), lowering.lower(input(0)), offset, count);
  }
}
