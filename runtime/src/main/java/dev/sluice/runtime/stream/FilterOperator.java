package dev.sluice.runtime.stream;

import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Selector;
import dev.sluice.runtime.operator.Operator;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.OperatorTask;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Selection;

/** Keeps the rows that pass a condition. */
public record FilterOperator(PlanNode.Filter node, OperatorContext context) implements Operator {
  @Override
  public OperatorTask newTask(int worker) {
    Selector selector = context.compiler().selector(node.condition());
    BatchBuffer output = new BatchBuffer(context.memory(), node.types(), context.batchRows());
    int[] rows = new int[context.batchRows()];
    return new RowWiseTask(
        context,
        Exprs.cost(node.condition()),
        input -> {
          int count = selector.select(input, Selection.all(rows, input.rows()), input.rows());
          if (count == input.rows()) {
            return input;
          }
          return count == 0 ? null : output.gather(input, rows, count);
        });
  }
}
