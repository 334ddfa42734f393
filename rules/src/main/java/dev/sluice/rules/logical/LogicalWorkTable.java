package dev.sluice.rules.logical;

import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.AbstractRelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.type.RelDataType;

/** The rows that an enclosing {@link LogicalRecursion} found last. */
public final class LogicalWorkTable extends AbstractRelNode {
  private final int recursionId;

  public LogicalWorkTable(RelOptCluster cluster, RelDataType rowType, int recursionId) {
    super(cluster, cluster.traitSetOf(Convention.NONE));
    this.rowType = rowType;
    this.recursionId = recursionId;
  }

  public int recursionId() {
    return recursionId;
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer).item("recursion", recursionId);
  }
}
