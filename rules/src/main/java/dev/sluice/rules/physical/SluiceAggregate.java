package dev.sluice.rules.physical;

import dev.sluice.rules.aggregate.CallRaising;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.plan.PlanNode;
import java.util.List;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelDistribution;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * Hash aggregation. Its output is the keys, in the order that the input has them, then the calls.
 */
public final class SluiceAggregate extends Aggregate implements SluiceSink {
  private final NodeInfo info;
  private final List<AggregateCall> calls;

  private SluiceAggregate(
      RelTraitSet traits,
      NodeInfo info,
      RelNode input,
      ImmutableBitSet keys,
      List<AggregateCall> calls,
      List<org.apache.calcite.rel.core.AggregateCall> raised) {
    super(input.getCluster(), traits, List.of(), input, keys, null, raised);
    this.info = info;
    this.calls = calls;
  }

  public static SluiceAggregate create(
      NodeInfo info, SluiceRel input, ImmutableBitSet keys, List<AggregateCall> calls) {
    CallRaising raising = new CallRaising(input);
    return new SluiceAggregate(
        SluiceRel.traitsAbove(input),
        info,
        input,
        keys,
        calls,
        calls.stream().map(raising::aggregate).toList());
  }

  public List<AggregateCall> calls() {
    return calls;
  }

  @Override
  public NodeInfo info() {
    return info;
  }

  @Override
  public RelDistribution requiredDistribution() {
    return SluiceRel.together(groupSet.asList());
  }

  @Override
  public Aggregate copy(
      RelTraitSet traits,
      RelNode input,
      ImmutableBitSet keys,
      @Nullable List<ImmutableBitSet> sets,
      List<org.apache.calcite.rel.core.AggregateCall> others) {
    Settled.requireSame(this, groupSets, sets == null ? List.of(keys) : sets);
    Settled.requireSame(this, aggCalls, others);
    return new SluiceAggregate(traits, info, input, groupSet, calls, aggCalls);
  }

  @Override
  public PlanNode.Sink lower(Lowering lowering) {
    return new PlanNode.Aggregate(
        lowering.idOf(this), lowering.lower(input(0)), groupSet.toList(), calls);
  }
}
