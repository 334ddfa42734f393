package dev.sluice.rules.physical;

import dev.sluice.runtime.plan.PlanNode;

/** Makes the hash table of a join. */
final class SluiceBuild extends SluiceSink {
  SluiceBuild(Shape shape) {
    super(shape);
  }

  @Override
  SluiceSink with(Shape other) {
    return new SluiceBuild(other);
  }

  @Override
  String label(Labels labels) {
    return "Build" + Labels.clause(" ", labels.columns(shape().output()));
  }

  @Override
  PlanNode.Sink lower(Lowering lowering) {
    return new PlanNode.Build(shape().number(), lowering.lower(input(0)));
  }
}
