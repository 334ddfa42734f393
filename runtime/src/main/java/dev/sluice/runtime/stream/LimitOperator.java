package dev.sluice.runtime.stream;

import dev.sluice.runtime.operator.Operator;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.OperatorTask;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.sort.RowRange;
import dev.sluice.runtime.vector.Batch;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Numbers the rows as they arrive, from whichever worker, and passes on those in its window. */
public final class LimitOperator implements Operator {
  private final OperatorContext context;
  private final long from;
  private final long to;
  private final AtomicLong seen = new AtomicLong();

  public LimitOperator(PlanNode.Limit node, OperatorContext context) {
    this.context = context;
    RowRange range = RowRange.of(node.offset(), node.count(), context);
    this.from = range.from();
    this.to = range.to() == range.from() ? 0 : range.to();
  }

  @Override
  public OperatorTask newTask(int worker) {
    return new RowWiseTask(context, 0, this::cut);
  }

  @Override
  public Demand demand() {
    return seen.get() >= to ? Demand.SATISFIED : Demand.OPEN;
  }

  private @Nullable Batch cut(Batch input) {
    long first = seen.getAndAdd(input.rows());
    long start = Math.max(first, from);
    long end = Math.min(first + input.rows(), to);
    return start < end ? input.slice((int) (start - first), (int) (end - start)) : null;
  }
}
