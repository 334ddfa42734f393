package dev.sluice.rules.physical;

import dev.sluice.runtime.plan.Home;
import dev.sluice.runtime.plan.PlanNode;
import java.util.List;
import org.apache.calcite.rel.RelWriter;

/** The top of a plan: the query's result, or that of a recursion's step. It holds the schedule. */
public final class SluiceRoot extends SluiceSink {
  /** The home of the segment that ends in the sink of that number. */
  public record Placement(int sink, Home home) {}

  private final boolean isStep;
  private final List<Placement> schedule;

  SluiceRoot(Shape shape, boolean isStep, List<Placement> schedule) {
    super(shape);
    this.isStep = isStep;
    this.schedule = schedule;
  }

  /** The plan's segments, each after those it waits for. Empty until a rule has attached it. */
  public List<Placement> schedule() {
    return schedule;
  }

  public SluiceSink withSchedule(List<Placement> attached) {
    return new SluiceRoot(shape(), isStep, attached).attach(pipeline());
  }

  @Override
  SluiceSink with(Shape other) {
    return new SluiceRoot(other, isStep, schedule);
  }

  @Override
  String label(Labels labels) {
    return (isStep ? "Step " : "Result ") + labels.columns(shape().output());
  }

  @Override
  PlanNode.Sink lower(Lowering lowering) {
    PlanNode input = lowering.lower(input(0));
    return isStep
        ? new PlanNode.Spool(shape().number(), input)
        : new PlanNode.Result(shape().number(), input);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer).item("schedule", schedule);
  }
}
