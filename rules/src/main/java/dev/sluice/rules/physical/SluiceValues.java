package dev.sluice.rules.physical;

import com.google.common.collect.ImmutableList;
import dev.sluice.rules.function.RexRaising;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.plan.PlanNode;
import java.util.List;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.core.Values;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexLiteral;

/** Rows of literals. */
public final class SluiceValues extends Values implements SluiceRel {
  private final NodeInfo info;
  private final List<List<Expr>> rows;

  private SluiceValues(
      RelOptCluster cluster,
      NodeInfo info,
      List<List<Expr>> rows,
      ImmutableList<ImmutableList<RexLiteral>> tuples,
      RelDataType rowType) {
    super(cluster, rowType, tuples, SluiceRel.localTraits(cluster));
    this.info = info;
    this.rows = rows;
  }

  /** A node for rows of expressions without columns, whether or not all are literals. */
  static SluiceRel create(
      RelOptCluster cluster, NodeInfo info, List<List<Expr>> rows, RelDataType rowType) {
    RexRaising raising = new RexRaising(cluster.getRexBuilder(), List.of());
    ImmutableList.Builder<ImmutableList<RexLiteral>> tuples = ImmutableList.builder();
    for (List<Expr> row : rows) {
      ImmutableList.Builder<RexLiteral> tuple = ImmutableList.builder();
      for (Expr value : row) {
        if (!(raising.raise(value) instanceof RexLiteral literal)) {
          return new SluiceComputedValues(cluster, info, rows, rowType);
        }
        tuple.add(literal);
      }
      tuples.add(tuple.build());
    }
    return new SluiceValues(cluster, info, rows, tuples.build(), rowType);
  }

  @Override
  public NodeInfo info() {
    return info;
  }

  @Override
  public PlanNode lower(Lowering lowering) {
    return new PlanNode.Constants(lowering.idOf(this), types(), rows);
  }
}
