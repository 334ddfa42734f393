package dev.sluice.runtime.stream;

import dev.sluice.runtime.aggregate.RowSet;
import dev.sluice.runtime.bucket.RowStore;
import dev.sluice.runtime.operator.Breaker;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.OperatorTask;
import dev.sluice.runtime.operator.Phase;
import dev.sluice.runtime.operator.SinkTask;
import dev.sluice.runtime.operator.Source;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** WITH RECURSIVE: runs its step on the rows found last, in parallel, until none are found. */
public final class RecursionOperator implements Breaker {
  private final PlanNode.Recursion node;
  private final OperatorContext context;
  private final @Nullable RowSet seen;
  private final RowStore all;
  private RowStore foundLast;
  private RowStore finding;
  private int rounds;

  public RecursionOperator(PlanNode.Recursion node, OperatorContext context) {
    this.node = node;
    this.context = context;
    seen = node.distinct() ? new RowSet(context.memory(), node.types()) : null;
    all = new RowStore(context, node.types());
    foundLast = new RowStore(context, node.types());
    finding = new RowStore(context, node.types());
  }

  @Override
  public OperatorTask newTask(int worker) {
    int[] rows = new int[context.batchRows()];
    BatchBuffer unseen = new BatchBuffer(context.memory(), node.types(), rows.length);
    return new SinkTask() {
      @Override
      protected void consume(Batch input) {
        if (seen == null) {
          keep(worker, input);
          return;
        }
        int count;
        synchronized (seen) {
          count = seen.add(input, rows);
        }
        keep(worker, unseen.gather(input, rows, count));
      }
    };
  }

  @Override
  public @Nullable Phase nextPhase() {
    foundLast.close();
    foundLast = finding;
    finding = new RowStore(context, node.types());
    if (foundLast.isEmpty()) {
      return null;
    }
    rounds++;
    return new Phase.Nested(node.step());
  }

  /** What the step reads. */
  public Source workTable() {
    return foundLast.source();
  }

  @Override
  public Source output() {
    return all.source();
  }

  @Override
  public List<String> details() {
    return List.of(rounds + " rounds");
  }

  private void keep(int worker, Batch rows) {
    if (rows.rows() > 0) {
      all.add(worker, rows);
      finding.add(worker, rows);
    }
  }
}
