package dev.sluice.runtime.stream;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.operator.Operator;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.OperatorTask;
import dev.sluice.runtime.plan.PlanNode;
import java.util.List;
import java.util.stream.IntStream;

/** Computes expressions. */
public record ProjectOperator(PlanNode.Project node, OperatorContext context) implements Operator {
  @Override
  public OperatorTask newTask(int worker) {
    double cost = node.expressions().stream().mapToDouble(Exprs::cost).sum();
    List<Expr> exprs = node.expressions();
    int[] madeText =
        IntStream.range(0, exprs.size())
            .filter(c -> exprs.get(c).type().isText() && !(exprs.get(c) instanceof Expr.Column))
            .toArray();
    return new RowWiseTask(
        context, cost, madeText, context.compiler().projector(node.expressions())::project);
  }
}
