package dev.sluice.runtime.stream;

import dev.sluice.runtime.bucket.RowStore;
import dev.sluice.runtime.operator.Breaker;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.OperatorTask;
import dev.sluice.runtime.operator.SinkTask;
import dev.sluice.runtime.operator.Source;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.vector.Batch;

/** Keeps its input for any number of readers. */
public final class SpoolOperator implements Breaker {
  private final RowStore rows;

  public SpoolOperator(PlanNode.Spool node, OperatorContext context) {
    rows = new RowStore(context, node.types());
  }

  @Override
  public OperatorTask newTask(int worker) {
    return new SinkTask() {
      @Override
      protected void consume(Batch input) {
        rows.add(worker, input);
      }
    };
  }

  @Override
  public Source output() {
    return rows.source();
  }
}
