package dev.sluice.rules.physical;

import dev.sluice.rules.algebra.Calls;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.plan.PlanNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;

/** Hash aggregation. Its output is the keys, then the calls. */
final class SluiceAggregate extends SluiceSink {
  private final List<Integer> keys;
  private final Map<Integer, AggregateCall> calls;

  SluiceAggregate(Shape shape, List<Integer> keys, Map<Integer, AggregateCall> calls) {
    super(shape);
    this.keys = keys;
    this.calls = calls;
  }

  @Override
  SluiceSink with(Shape other) {
    return new SluiceAggregate(other, keys, calls);
  }

  @Override
  String label(Labels labels) {
    List<String> items = new ArrayList<>();
    calls.forEach(
        (column, call) ->
            items.add(
                labels.call(call.kind(), call.arguments())
                    + (call.filter() < 0 ? "" : " FILTER (" + labels.column(call.filter()) + ")")
                    + " AS "
                    + labels.column(column)));
    return "Aggregate"
        + Labels.clause(" ", Labels.list(items))
        + Labels.clause(" by ", labels.columns(keys));
  }

  @Override
  PlanNode.Sink lower(Lowering lowering) {
    IntUnaryOperator positions = input(0).positions();
    return new PlanNode.Aggregate(
        shape().number(),
        lowering.lower(input(0)),
        Calls.remapColumns(keys, positions),
        calls.values().stream().map(call -> Calls.remap(call, positions)).toList());
  }
}
