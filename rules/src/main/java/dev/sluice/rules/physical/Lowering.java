package dev.sluice.rules.physical;

import static java.util.Objects.requireNonNull;

import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.QueryPlan;
import dev.sluice.runtime.plan.Segment;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import java.util.function.IntUnaryOperator;
import org.apache.calcite.util.ImmutableBitSet;

/** Turns physical nodes into the runtime's plan. */
public final class Lowering {
  private final IntSupplier spareIds;
  private final Map<Integer, QueryPlan.Note> notes = new HashMap<>();
  private final Map<Integer, PlanNode.Sink> sinks = new HashMap<>();

  /**
   * Makes a lowering for one plan.
   *
   * @param spareIds gives ids that no node has, for the operators that only exchanges need
   */
  public Lowering(IntSupplier spareIds) {
    this.spareIds = spareIds;
  }

  /** The plan for one machine, once the root has its schedule. */
  public static QueryPlan lowerPlan(SluiceRoot root) {
    IntSupplier none =
        () -> {
          throw new IllegalStateException("A plan for one machine has no exchange");
        };
    return new Lowering(none).plan(root);
  }

  /** A spool is lowered once, however many nodes read it. */
  public PlanNode lower(SluiceRel node) {
    if (!(node instanceof SluiceSink sink)) {
      return node.lower(this);
    }
    PlanNode.Sink lowered = sinks.get(sink.info().id());
    if (lowered == null) {
      lowered = sink.lower(this);
      sinks.put(lowered.id(), lowered);
    }
    return lowered;
  }

  /** What is known about the operators so far, by id. */
  public Map<Integer, QueryPlan.Note> notes() {
    return Map.copyOf(notes);
  }

  /** The id of a node's operator, under which its label and estimates are noted. */
  int idOf(SluiceRel node) {
    NodeInfo info = node.info();
    notes.put(info.id(), new QueryPlan.Note(info.label(), info.rows(), info.cost()));
    return info.id();
  }

  /** Stands for an input whose rows come from another stage. */
  PlanNode noRows(List<Type> types) {
    return new PlanNode.Constants(spareIds.getAsInt(), types, List.of());
  }

  QueryPlan plan(SluiceRoot root) {
    lower(root);
    IntUnaryOperator segmentOf =
        positionsIn(root.schedule().stream().map(SluiceRoot.Placement::sink).toList());
    List<Segment> segments = new ArrayList<>();
    for (SluiceRoot.Placement placement : root.schedule()) {
      ImmutableBitSet waitsFor = requireNonNull(root.pipelines().get(placement.sink())).waitsFor();
      segments.add(
          new Segment(
              segments.size(),
              requireNonNull(sinks.get(placement.sink())),
              waitsFor.asList().stream().map(segmentOf::applyAsInt).sorted().toList(),
              placement.home()));
    }
    return new QueryPlan(List.copyOf(segments), notes());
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
