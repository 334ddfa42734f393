package dev.sluice.rules.physical;

import dev.sluice.runtime.plan.PlanNode;

/**
 * WITH RECURSIVE. Its inputs are the seed, and the root of the step, which is a plan of its own.
 */
final class SluiceRecursion extends SluiceSink {
  private final boolean distinct;

  SluiceRecursion(Shape shape, boolean distinct) {
    super(shape);
    this.distinct = distinct;
  }

  @Override
  SluiceSink with(Shape other) {
    return new SluiceRecursion(other, distinct);
  }

  @Override
  String label(Labels labels) {
    return "Recursion " + (distinct ? "distinct " : "") + labels.columns(shape().output());
  }

  @Override
  PlanNode.Sink lower(Lowering lowering) {
    return new PlanNode.Recursion(
        shape().number(), lowering.lower(input(0)), lowering.plan((SluiceRoot) input(1)), distinct);
  }
}
