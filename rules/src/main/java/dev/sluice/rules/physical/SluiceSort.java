package dev.sluice.rules.physical;

import dev.sluice.rules.aggregate.AggregateCalls;
import dev.sluice.runtime.plan.PlanNode;
import java.util.Arrays;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelDistribution;
import org.apache.calcite.rel.RelDistributions;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;

/** A sort, or with a count a top-N. */
public final class SluiceSort extends Sort implements SluiceSink {
  private final NodeInfo info;
  private final RowLimit range;

  private SluiceSort(
      RelTraitSet traits, NodeInfo info, RelNode input, RelCollation order, RowLimit range) {
    super(
        input.getCluster(),
        traits,
        input,
        order,
        range.raisedOffset(input),
        range.raisedCount(input));
    this.info = info;
    this.range = range;
  }

  public static SluiceSort create(
      NodeInfo info, SluiceRel input, RelCollation order, RowLimit range) {
    return new SluiceSort(SluiceRel.traitsAbove(input), info, input, order, range);
  }

  public RowLimit range() {
    return range;
  }

  @Override
  public NodeInfo info() {
    return info;
  }

  @Override
  public RelDistribution requiredDistribution() {
    return RelDistributions.SINGLETON;
  }

  @Override
  public Sort copy(
      RelTraitSet traits,
      RelNode input,
      RelCollation order,
      @Nullable RexNode skipped,
      @Nullable RexNode kept) {
    Settled.requireSame(this, Arrays.asList(offset, fetch), Arrays.asList(skipped, kept));
    return new SluiceSort(traits, info, input, order, range);
  }

  @Override
  public PlanNode.Sink lower(Lowering lowering) {
    return new PlanNode.Sort(
        lowering.idOf(this),
        lowering.lower(input(0)),
        AggregateCalls.sortKeys(collation),
        range.offset(),
        range.count());
  }
}
