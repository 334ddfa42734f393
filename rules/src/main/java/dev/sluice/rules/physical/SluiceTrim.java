package dev.sluice.rules.physical;

import dev.sluice.runtime.plan.PlanNode;
import java.util.List;
import java.util.Set;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;

/**
 * The columns of a join that are read. Calcite's join has all those of its inputs, but the
 * runtime's gathers only these, so the two nodes become one operator.
 */
public final class SluiceTrim extends Project implements SluiceRel {
  private final NodeInfo info;

  private SluiceTrim(
      RelTraitSet traits, NodeInfo info, RelNode join, List<RexNode> kept, RelDataType rowType) {
    super(join.getCluster(), traits, List.of(), join, kept, rowType, Set.of());
    this.info = info;
  }

  static SluiceTrim create(SluiceJoin join, List<Integer> positions, List<String> names) {
    List<RexNode> kept =
        positions.stream().<RexNode>map(at -> RexInputRef.of(at, join.getRowType())).toList();
    RelDataType rowType =
        join.getCluster().getTypeFactory().createStructType(RexUtil.types(kept), names);
    NodeInfo joined = join.info();
    NodeInfo free = new NodeInfo(joined.id(), joined.label(), joined.rows(), 0);
    return new SluiceTrim(join.getTraitSet(), free, join, kept, rowType);
  }

  @Override
  public NodeInfo info() {
    return info;
  }

  @Override
  public Project copy(RelTraitSet traits, RelNode input, List<RexNode> projects, RelDataType type) {
    Settled.requireSame(this, exps, projects);
    return new SluiceTrim(traits, info, input, exps, type);
  }

  @Override
  public PlanNode lower(Lowering lowering) {
    List<Integer> positions = exps.stream().map(kept -> ((RexInputRef) kept).getIndex()).toList();
    return ((SluiceJoin) input(0)).lower(lowering, positions);
  }
}
