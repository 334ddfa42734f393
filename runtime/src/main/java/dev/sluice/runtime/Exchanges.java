package dev.sluice.runtime;

import dev.sluice.runtime.operator.Operator;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.plan.PlanNode;

/** Supplies the operators of a plan's {@link PlanNode.Exchange}s. */
public interface Exchanges {
  Exchanges NONE =
      (exchange, context) -> {
        throw new IllegalArgumentException("No operator for exchange " + exchange.id());
      };

  Operator create(PlanNode.Exchange exchange, OperatorContext context);
}
