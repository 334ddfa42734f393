package dev.sluice.rules.physical;

import dev.sluice.runtime.plan.PlanNode;
import java.util.List;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelDistribution;
import org.apache.calcite.rel.RelDistributions;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.RepeatUnion;
import org.apache.calcite.rel.type.RelDataType;

/**
 * WITH RECURSIVE. Its inputs are the seed, and the root of the step, which is a plan of its own.
 */
public final class SluiceRecursion extends RepeatUnion implements SluiceSink {
  private static final int NO_LIMIT = -1;

  private final NodeInfo info;

  private SluiceRecursion(
      RelTraitSet traits,
      NodeInfo info,
      RelNode seed,
      RelNode step,
      boolean all,
      RelDataType rowType) {
    super(seed.getCluster(), traits, seed, step, all, NO_LIMIT, null);
    this.info = info;
    this.rowType = rowType;
  }

  static SluiceRecursion create(
      NodeInfo info, SluiceRel seed, SluiceRoot step, boolean distinct, RelDataType rowType) {
    return new SluiceRecursion(SluiceRel.traitsAbove(seed), info, seed, step, !distinct, rowType);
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
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new SluiceRecursion(traits, info, inputs.get(0), inputs.get(1), all, getRowType());
  }

  /** Work tables name a recursion by its id. */
  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer).item("id", info.id());
  }

  @Override
  public PlanNode.Sink lower(Lowering lowering) {
    return new PlanNode.Recursion(
        lowering.idOf(this), lowering.lower(input(0)), lowering.plan((SluiceRoot) input(1)), !all);
  }
}
