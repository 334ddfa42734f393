package dev.sluice.rules.physical;

import dev.sluice.runtime.plan.PlanNode;
import java.util.List;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelDistribution;
import org.apache.calcite.rel.RelDistributions;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.SingleRel;

/** Makes the hash table of a join. */
public final class SluiceBuild extends SingleRel implements SluiceSink {
  private final NodeInfo info;

  private SluiceBuild(RelTraitSet traits, NodeInfo info, RelNode input) {
    super(input.getCluster(), traits, input);
    this.info = info;
  }

  public static SluiceBuild create(NodeInfo info, SluiceRel input) {
    return new SluiceBuild(input.getTraitSet(), info, input);
  }

  @Override
  public NodeInfo info() {
    return info;
  }

  /** It is the join that needs the rows somewhere. */
  @Override
  public RelDistribution requiredDistribution() {
    return RelDistributions.ANY;
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new SluiceBuild(traits, info, sole(inputs));
  }

  /** Scans name a build by its id. */
  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer).item("id", info.id());
  }

  @Override
  public PlanNode.Sink lower(Lowering lowering) {
    return new PlanNode.Build(lowering.idOf(this), lowering.lower(input(0)));
  }
}
