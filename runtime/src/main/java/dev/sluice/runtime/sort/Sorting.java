package dev.sluice.runtime.sort;

import dev.sluice.runtime.operator.Breaker;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.OperatorTask;
import dev.sluice.runtime.operator.Phase;
import dev.sluice.runtime.operator.SinkTask;
import dev.sluice.runtime.operator.Source;
import dev.sluice.runtime.operator.SourceTask;
import dev.sluice.runtime.operator.Triggers;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.vector.Batch;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** ORDER BY, with its OFFSET and LIMIT. All sorting is done before the first row goes out. */
public final class Sorting implements Breaker {
  private final Sorter sorter;
  private final RowRange range;
  private final int batchRows;

  private Sorting(PlanNode.Sort node, OperatorContext context) {
    range = RowRange.of(node.offset(), node.count(), context);
    sorter = new Sorter(node.types(), node.keys(), range, context);
    batchRows = context.batchRows();
  }

  public static Breaker create(PlanNode.Sort node, OperatorContext context) {
    return new Sorting(node, context);
  }

  @Override
  public OperatorTask newTask(int worker) {
    Consumer<Batch> sink = sorter.newInput();
    return new SinkTask() {
      @Override
      protected void consume(Batch input) {
        sink.accept(input);
      }
    };
  }

  @Override
  public @Nullable Phase nextPhase() {
    return sorter.nextPhase();
  }

  @Override
  public Demand demand() {
    return range.from() == range.to() ? Demand.SATISFIED : Demand.OPEN;
  }

  @Override
  public List<String> details() {
    return sorter.details();
  }

  @Override
  public Source output() {
    SortedRows rows = sorter.result();
    long end = Math.min(range.to(), rows.start(rows.pageCount()));
    return new Source() {
      @Override
      public int triggerCount() {
        return range.from() < end ? 1 : 0;
      }

      @Override
      public boolean isOrdered() {
        return true;
      }

      @Override
      public SourceTask newTask(int worker) {
        return new Reader(new RowCursor(rows), end);
      }
    };
  }

  /** Hands out the pages as they are, without copying. */
  private final class Reader implements SourceTask {
    private final RowCursor cursor;
    private final long end;
    private long next;

    Reader(RowCursor cursor, long end) {
      this.cursor = cursor;
      this.end = end;
      this.next = end;
    }

    @Override
    public Batch step(Triggers triggers) {
      if (!isBusy()) {
        triggers.next();
        next = range.from();
      }
      Batch batch = cursor.read(next, Math.min(end, next + batchRows));
      next += batch.rows();
      return batch;
    }

    @Override
    public boolean isBusy() {
      return next < end;
    }
  }
}
