package dev.sluice.rules.physical;

import dev.sluice.rules.algebra.Calls;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.plan.PlanNode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** Window functions over one partitioning and order. Its output is the input, then the calls. */
final class SluiceWindow extends SluiceSink {
  private final Relation.Window window;

  SluiceWindow(Shape shape, Relation.Window window) {
    super(shape);
    this.window = window;
  }

  @Override
  SluiceSink with(Shape other) {
    return new SluiceWindow(other, window);
  }

  @Override
  String label(Labels labels) {
    List<String> items = new ArrayList<>();
    window
        .calls()
        .forEach(
            (column, call) -> {
              AggregateCall aggregate = call.aggregate();
              Enum<?> function = aggregate == null ? call.kind() : aggregate.kind();
              items.add(labels.call(function, call.arguments()) + " AS " + labels.column(column));
            });
    return "Window "
        + Labels.list(items)
        + Labels.clause(" partition by ", labels.columns(window.partition().asList()))
        + Labels.clause(" order by ", labels.order(window.order()));
  }

  @Override
  PlanNode.Sink lower(Lowering lowering) {
    IntUnaryOperator positions = input(0).positions();
    return new PlanNode.Window(
        shape().number(),
        lowering.lower(input(0)),
        Calls.remapColumns(window.partition().asList(), positions),
        Calls.remap(window.order(), positions),
        window.calls().values().stream().map(call -> Calls.remap(call, positions)).toList());
  }
}
