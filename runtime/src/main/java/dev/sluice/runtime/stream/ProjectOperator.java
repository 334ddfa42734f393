package dev.sluice.runtime.stream;

import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.operator.Operator;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.OperatorTask;
import dev.sluice.runtime.plan.PlanNode;

/** Computes expressions. */
public record ProjectOperator(PlanNode.Project node, OperatorContext context) implements Operator {
  @Override
  public OperatorTask newTask(int worker) {
    double cost = node.expressions().stream().mapToDouble(Exprs::cost).sum();
    return new RowWiseTask(
        context, cost, context.compiler().projector(node.expressions())::project);
  }
}
