package dev.sluice.runtime.schedule;

import dev.sluice.runtime.operator.Operator;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.Source;
import dev.sluice.runtime.plan.PlanNode;
import java.util.function.IntFunction;

/** Makes the operators of a plan, so that the scheduler knows none of them. */
public interface OperatorFactory {
  /**
   * The operator for a node that has input.
   *
   * @param sinks finds, by node id, the sinks of the segments that ran before
   */
  Operator operator(PlanNode node, OperatorContext context, IntFunction<Operator> sinks);

  Source source(PlanNode.Leaf node, OperatorContext context, IntFunction<Operator> sinks);
}
