package dev.sluice.rules.physical;

import dev.sluice.rules.aggregate.CallRaising;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.SortKey;
import dev.sluice.runtime.plan.WindowCall;
import java.util.List;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelDistribution;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Window;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexLiteral;

/** Window functions over one partitioning and order. Its output is the input, then the calls. */
public final class SluiceWindow extends Window implements SluiceSink {
  /** What is computed, over positions of the input. */
  record Definition(List<Integer> partition, List<SortKey> order, List<WindowCall> calls) {}

  private final NodeInfo info;
  private final Definition definition;

  private SluiceWindow(
      RelTraitSet traits,
      NodeInfo info,
      RelNode input,
      Definition definition,
      List<Window.Group> groups,
      RelDataType rowType) {
    super(input.getCluster(), traits, input, List.of(), rowType, groups);
    this.info = info;
    this.definition = definition;
  }

  static SluiceWindow create(
      NodeInfo info, SluiceRel input, Definition definition, RelDataType rowType) {
    List<Window.Group> groups =
        new CallRaising(input)
            .windows(definition.partition(), definition.order(), definition.calls());
    return new SluiceWindow(SluiceRel.traitsAbove(input), info, input, definition, groups, rowType);
  }

  @Override
  public NodeInfo info() {
    return info;
  }

  @Override
  public RelDistribution requiredDistribution() {
    return SluiceRel.together(definition.partition());
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new SluiceWindow(traits, info, sole(inputs), definition, groups, getRowType());
  }

  @Override
  public Window copy(List<RexLiteral> others) {
    Settled.requireSame(this, constants, others);
    return this;
  }

  @Override
  public PlanNode.Sink lower(Lowering lowering) {
    return new PlanNode.Window(
        lowering.idOf(this),
        lowering.lower(input(0)),
        definition.partition(),
        definition.order(),
        definition.calls());
  }
}
