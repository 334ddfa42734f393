package dev.sluice.runtime;

import dev.sluice.runtime.operator.Operator;
import dev.sluice.runtime.operator.OperatorContext;

/** Supplies the operators of a plan's {@link PlanNode.Extension}s. */
public interface Extensions {
  Extensions NONE =
      (spec, context) -> {
        throw new IllegalArgumentException("No operator for " + spec);
      };

  Operator create(Object spec, OperatorContext context);
}
