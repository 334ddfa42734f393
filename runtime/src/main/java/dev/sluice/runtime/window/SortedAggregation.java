package dev.sluice.runtime.window;

import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.Breaker;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.OperatorTask;
import dev.sluice.runtime.operator.Phase;
import dev.sluice.runtime.operator.Source;
import dev.sluice.runtime.operator.SourceTask;
import dev.sluice.runtime.operator.Triggers;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.WindowCall;
import dev.sluice.runtime.plan.WindowFrame;
import dev.sluice.runtime.plan.WindowFrame.Bound;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * GROUP BY with a call that needs the values of each group in order, such as a median. Each group
 * is a window partition, and one row of it goes out.
 */
public final class SortedAggregation implements Breaker {
  private static final WindowFrame WHOLE_PARTITION =
      new WindowFrame(
          WindowFrame.Unit.ROWS, Bound.UNBOUNDED, Bound.UNBOUNDED, WindowFrame.Exclusion.NO_OTHERS);

  private final PlanNode.Aggregate node;
  private final Reservation memory;
  private final Windowing windowing;

  public SortedAggregation(PlanNode.Aggregate node, OperatorContext context) {
    this.node = node;
    this.memory = context.memory();
    List<WindowCall> calls = node.calls().stream().map(SortedAggregation::overPartition).toList();
    windowing =
        new Windowing(
            new PlanNode.Window(node.id(), node.input(), node.keys(), List.of(), calls),
            new Windowing.Shape(node.keys(), true),
            context);
  }

  @Override
  public OperatorTask newTask(int worker) {
    return windowing.newTask(worker);
  }

  @Override
  public @Nullable Phase nextPhase() {
    return windowing.nextPhase();
  }

  @Override
  public Source output() {
    Source groups = windowing.output();
    return node.keys().isEmpty() && groups.triggerCount() == 0 ? new RowForNoInput() : groups;
  }

  @Override
  public List<String> details() {
    return windowing.details();
  }

  private static WindowCall overPartition(AggregateCall call) {
    return new WindowCall(
        WindowCall.Kind.AGGREGATE, call.arguments(), call, WHOLE_PARTITION, false, call.type());
  }

  /** Without keys there is a row even if there was no input. */
  private final class RowForNoInput implements Source, SourceTask {
    @Override
    public int triggerCount() {
      return 1;
    }

    @Override
    public SourceTask newTask(int worker) {
      return this;
    }

    @Override
    public Batch step(Triggers triggers) {
      triggers.next();
      BatchBuffer row = new BatchBuffer(memory, node.types(), 1);
      for (int c = 0; c < node.calls().size(); c++) {
        switch (node.calls().get(c).kind()) {
          case COUNT, SUM_OR_ZERO -> row.column(c).set(0, 0);
          default -> row.column(c).setNull(0);
        }
      }
      row.setRows(1);
      return row.view();
    }

    @Override
    public boolean isBusy() {
      return false;
    }
  }
}
