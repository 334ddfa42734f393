package dev.sluice.runtime.stream;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Projector;
import dev.sluice.runtime.operator.Operator;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.OperatorTask;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.ScratchBatch;
import dev.sluice.runtime.vector.Values;
import dev.sluice.runtime.vector.Vector;
import java.util.List;

/**
 * Puts each batch out once for each of several projections. Of thousands of those most columns are
 * constants, so they are written to one set of buffers at each step, and have none of their own.
 */
public record ExpandOperator(PlanNode.Expand node, OperatorContext context) implements Operator {
  @Override
  public OperatorTask newTask(int worker) {
    List<List<Expr>> projections = node.projections();
    List<Projector> projectors =
        projections.stream()
            .map(exprs -> exprs.stream().filter(expr -> !(expr instanceof Expr.Constant)).toList())
            .map(context.compiler()::projector)
            .toList();
    ScratchBatch constants = new ScratchBatch(context.memory(), node.types());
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
        List<Expr> exprs = projections.get(next);
        Batch computed = projectors.get(next++).project(input);
        BatchBuffer buffers = constants.take(input.rows());
        Vector[] columns = new Vector[exprs.size()];
        for (int c = 0, taken = 0; c < columns.length; c++) {
          if (exprs.get(c) instanceof Expr.Constant constant) {
            Values.set(buffers.column(c), 0, constant.value());
            columns[c] = buffers.column(c).repeat(buffers.column(c).view(), input.rows());
          } else {
            columns[c] = computed.column(taken++);
          }
        }
        return new Batch(input.rows(), columns);
      }
    };
  }
}
