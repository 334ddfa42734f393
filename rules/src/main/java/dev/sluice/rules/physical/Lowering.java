package dev.sluice.rules.physical;

import static java.util.Objects.requireNonNull;

import dev.sluice.rules.algebra.Calls;
import dev.sluice.rules.algebra.Columns;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.QueryPlan;
import dev.sluice.runtime.plan.Segment;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.apache.calcite.util.ImmutableBitSet;

/** Turns physical nodes, once they have segments and homes, into the runtime's plan. */
public final class Lowering {
  private final Labels labels;
  private final Map<Integer, QueryPlan.Note> notes = new HashMap<>();
  private final Map<Integer, PlanNode> lowered = new HashMap<>();
  private final Map<Integer, SluiceSink.Pipeline> pipelines = new HashMap<>();

  private Lowering(Columns columns) {
    this.labels = new Labels(columns);
  }

  public static QueryPlan lowerPlan(SluiceRoot root) {
    return new Lowering(root.shape().columns()).plan(root);
  }

  QueryPlan plan(SluiceRoot root) {
    lower(root);
    List<Integer> sinks = root.schedule().stream().map(SluiceRoot.Placement::sink).toList();
    IntUnaryOperator segmentOf = positionsIn(sinks);
    List<Segment> segments = new ArrayList<>();
    for (SluiceRoot.Placement placement : root.schedule()) {
      ImmutableBitSet waitsFor = requireNonNull(pipelines.get(placement.sink())).waitsFor();
      segments.add(
          new Segment(
              segments.size(),
              (PlanNode.Sink) requireNonNull(lowered.get(placement.sink())),
              Calls.remapColumns(waitsFor.asList(), segmentOf).stream().sorted().toList(),
              placement.home()));
    }
    return new QueryPlan(List.copyOf(segments), Map.copyOf(notes));
  }

  /** A spool is lowered once, however many nodes read it. */
  PlanNode lower(SluiceRel node) {
    Shape shape = node.shape();
    PlanNode result = lowered.get(shape.number());
    if (result == null) {
      result = node.lower(this);
      lowered.put(shape.number(), result);
      notes.put(shape.number(), new QueryPlan.Note(node.label(labels), shape.rows(), shape.cost()));
      if (node instanceof SluiceSink sink) {
        pipelines.put(shape.number(), requireNonNull(sink.pipeline()));
      }
    }
    return result;
  }

  /** The expressions with their columns counted as the input's. */
  static List<Expr> over(SluiceRel input, List<Expr> expressions) {
    IntUnaryOperator positions = input.positions();
    return expressions.stream().map(expr -> Exprs.remap(expr, positions)).toList();
  }

  static IntUnaryOperator positionsIn(List<Integer> numbers) {
    Map<Integer, Integer> positions = new HashMap<>();
    for (int i = 0; i < numbers.size(); i++) {
      positions.putIfAbsent(numbers.get(i), i);
    }
    return number ->
        requireNonNull(positions.get(number), () -> number + " is not among " + numbers);
  }
}
