package dev.sluice.rules.physical;

import dev.sluice.runtime.plan.PlanNode;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.AbstractRelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.type.RelDataType;

/** Reads the rows that an enclosing recursion found last. */
public final class SluiceWorkTable extends AbstractRelNode implements SluiceRel {
  private final NodeInfo info;
  private final int recursion;

  SluiceWorkTable(RelOptCluster cluster, NodeInfo info, int recursion, RelDataType rowType) {
    super(cluster, SluiceRel.localTraits(cluster));
    this.info = info;
    this.recursion = recursion;
    this.rowType = rowType;
  }

  @Override
  public NodeInfo info() {
    return info;
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return writer.item("recursion", recursion);
  }

  @Override
  public PlanNode lower(Lowering lowering) {
    return new PlanNode.WorkTable(lowering.idOf(this), recursion, types());
  }
}
