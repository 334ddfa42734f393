package dev.sluice.rules.physical;

import dev.sluice.runtime.plan.PlanNode;
import java.util.Arrays;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelDistribution;
import org.apache.calcite.rel.RelDistributions;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;

/** Skips some rows and keeps some, in whatever order they come. */
public final class SluiceLimit extends Sort implements SluiceRel {
  private final NodeInfo info;
  private final RowLimit range;

  private SluiceLimit(RelTraitSet traits, NodeInfo info, RelNode input, RowLimit range) {
    super(
        input.getCluster(),
        traits,
        input,
        RelCollations.EMPTY,
        range.raisedOffset(input),
        range.raisedCount(input));
    this.info = info;
    this.range = range;
  }

  public static SluiceLimit create(NodeInfo info, SluiceRel input, RowLimit range) {
    return new SluiceLimit(SluiceRel.traitsAbove(input), info, input, range);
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
    Settled.requireSame(
        this, Arrays.asList(collation, offset, fetch), Arrays.asList(order, skipped, kept));
    return new SluiceLimit(traits, info, input, range);
  }

  @Override
  public PlanNode lower(Lowering lowering) {
    return new PlanNode.Limit(
        lowering.idOf(this), lowering.lower(input(0)), range.offset(), range.count());
  }
}
