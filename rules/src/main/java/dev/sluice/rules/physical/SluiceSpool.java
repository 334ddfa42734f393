package dev.sluice.rules.physical;

import dev.sluice.runtime.plan.PlanNode;

/** Keeps rows for several readers. */
final class SluiceSpool extends SluiceSink {
  SluiceSpool(Shape shape) {
    super(shape);
  }

  @Override
  SluiceSink with(Shape other) {
    return new SluiceSpool(other);
  }

  @Override
  String label(Labels labels) {
    return "Spool" + Labels.clause(" ", labels.columns(shape().output()));
  }

  @Override
  PlanNode.Sink lower(Lowering lowering) {
    return new PlanNode.Spool(shape().number(), lowering.lower(input(0)));
  }
}
