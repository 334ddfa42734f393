package dev.sluice.rules.physical;

import dev.sluice.runtime.plan.PlanNode;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelDistribution;
import org.apache.calcite.rel.RelDistributions;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Spool;

/** Keeps rows for several readers, all of which have this one node as their input. */
public final class SluiceSpool extends Spool implements SluiceSink {
  private final NodeInfo info;

  private SluiceSpool(RelTraitSet traits, NodeInfo info, RelNode input) {
    super(input.getCluster(), traits, input, Spool.Type.EAGER, Spool.Type.EAGER);
    this.info = info;
  }

  static SluiceSpool create(NodeInfo info, SluiceRel input) {
    return new SluiceSpool(input.getTraitSet(), info, input);
  }

  @Override
  public NodeInfo info() {
    return info;
  }

  @Override
  public RelDistribution requiredDistribution() {
    return RelDistributions.ANY;
  }

  @Override
  protected Spool copy(RelTraitSet traits, RelNode input, Spool.Type read, Spool.Type write) {
    return new SluiceSpool(traits, info, input);
  }

  @Override
  public PlanNode.Sink lower(Lowering lowering) {
    return new PlanNode.Spool(lowering.idOf(this), lowering.lower(input(0)));
  }
}
