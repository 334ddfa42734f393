package dev.sluice.rules.rewrite;

import java.util.List;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.SingleRel;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;

/** Computes several rows from each input row, one for each projection. */
public final class Expand extends SingleRel {
  private final List<List<RexNode>> projections;

  /** Every projection has the types of {@code rowType}, nullability aside. */
  public Expand(RelNode input, RelDataType rowType, List<List<RexNode>> projections) {
    super(input.getCluster(), input.getCluster().traitSetOf(Convention.NONE), input);
    this.rowType = rowType;
    this.projections = List.copyOf(projections);
  }

  public List<List<RexNode>> projections() {
    return projections;
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new Expand(sole(inputs), getRowType(), projections);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer).item("projections", projections);
  }
}
