package dev.sluice.runtime.stream;

import dev.sluice.runtime.expr.Projector;
import dev.sluice.runtime.operator.Operator;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.OperatorTask;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.vector.Batch;
import java.util.List;

/** Puts each batch out once for each of several projections. */
public record ExpandOperator(PlanNode.Expand node, OperatorContext context) implements Operator {
  @Override
  public OperatorTask newTask(int worker) {
    List<Projector> projectors =
        node.projections().stream().map(context.compiler()::projector).toList();
    return new OperatorTask() {
      private Batch input = new Batch(0);
      private int next = projectors.size();

      @Override
      public void accept(Batch rows) {
        input = rows;
        next = 0;
      }

      @Override
      public boolean isBusy() {
        return next < projectors.size();
      }

      @Override
      public Batch step() {
        return projectors.get(next++).project(input);
      }
    };
  }
}
