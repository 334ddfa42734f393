package dev.sluice.rules.physical;

import dev.sluice.runtime.plan.PlanNode;
import java.util.stream.IntStream;

/** The rows of all its inputs. */
final class SluiceUnion extends SluiceRel {
  SluiceUnion(Shape shape) {
    super(shape);
  }

  @Override
  SluiceRel with(Shape other) {
    return new SluiceUnion(other);
  }

  @Override
  String label(Labels labels) {
    return "Union" + Labels.clause(" ", labels.columns(shape().output()));
  }

  @Override
  PlanNode lower(Lowering lowering) {
    return new PlanNode.Union(
        shape().number(),
        IntStream.range(0, getInputs().size()).mapToObj(i -> lowering.lower(input(i))).toList());
  }
}
