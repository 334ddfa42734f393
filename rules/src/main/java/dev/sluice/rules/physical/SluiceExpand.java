package dev.sluice.rules.physical;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.plan.PlanNode;
import java.util.List;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.SingleRel;
import org.apache.calcite.rel.type.RelDataType;

/** Makes a row for each projection and input row. Calcite has no node for it. */
public final class SluiceExpand extends SingleRel implements SluiceRel {
  private final NodeInfo info;
  private final List<List<Expr>> projections;

  private SluiceExpand(
      RelTraitSet traits,
      NodeInfo info,
      RelNode input,
      List<List<Expr>> projections,
      RelDataType rowType) {
    super(input.getCluster(), traits, input);
    this.info = info;
    this.projections = projections;
    this.rowType = rowType;
  }

  static SluiceExpand create(
      NodeInfo info, SluiceRel input, List<List<Expr>> projections, RelDataType rowType) {
    return new SluiceExpand(SluiceRel.traitsAbove(input), info, input, projections, rowType);
  }

  @Override
  public NodeInfo info() {
    return info;
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new SluiceExpand(traits, info, sole(inputs), projections, getRowType());
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer).item("projections", projections);
  }

  @Override
  public PlanNode lower(Lowering lowering) {
    return new PlanNode.Expand(lowering.idOf(this), lowering.lower(input(0)), projections);
  }
}
