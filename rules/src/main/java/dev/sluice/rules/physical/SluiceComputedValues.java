package dev.sluice.rules.physical;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.plan.PlanNode;
import java.util.List;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.AbstractRelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.type.RelDataType;

/**
 * Rows that Calcite's {@code Values} cannot hold, as it has no literal for a parameter or a NaN.
 */
public final class SluiceComputedValues extends AbstractRelNode implements SluiceRel {
  private final NodeInfo info;
  private final List<List<Expr>> rows;

  SluiceComputedValues(
      RelOptCluster cluster, NodeInfo info, List<List<Expr>> rows, RelDataType rowType) {
    super(cluster, SluiceRel.localTraits(cluster));
    this.info = info;
    this.rows = rows;
    this.rowType = rowType;
  }

  @Override
  public NodeInfo info() {
    return info;
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return writer.item("rows", rows);
  }

  @Override
  public PlanNode lower(Lowering lowering) {
    return new PlanNode.Constants(lowering.idOf(this), types(), rows);
  }
}
