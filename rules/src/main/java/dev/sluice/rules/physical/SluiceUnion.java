package dev.sluice.rules.physical;

import dev.sluice.runtime.plan.PlanNode;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.SetOp;
import org.apache.calcite.rel.core.Union;
import org.apache.calcite.rel.type.RelDataType;

/** The rows of all its inputs. */
public final class SluiceUnion extends Union implements SluiceRel {
  private final NodeInfo info;

  private SluiceUnion(
      RelTraitSet traits, NodeInfo info, List<RelNode> inputs, RelDataType rowType) {
    super(inputs.get(0).getCluster(), traits, List.of(), inputs, true);
    this.info = info;
    this.rowType = rowType;
  }

  static SluiceUnion create(NodeInfo info, List<SluiceRel> inputs, RelDataType rowType) {
    return new SluiceUnion(
        SluiceRel.traitsAbove(inputs.get(0)), info, List.copyOf(inputs), rowType);
  }

  @Override
  public NodeInfo info() {
    return info;
  }

  @Override
  public SetOp copy(RelTraitSet traits, List<RelNode> others, boolean keepsDuplicates) {
    Settled.requireSame(this, all, keepsDuplicates);
    return new SluiceUnion(traits, info, others, getRowType());
  }

  @Override
  public PlanNode lower(Lowering lowering) {
    return new PlanNode.Union(
        lowering.idOf(this),
        IntStream.range(0, inputs.size()).mapToObj(i -> lowering.lower(input(i))).toList());
  }
}
