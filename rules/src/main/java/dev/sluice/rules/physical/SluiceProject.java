package dev.sluice.rules.physical;

import dev.sluice.rules.function.RexRaising;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.plan.PlanNode;
import java.util.List;
import java.util.Set;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;

/** Computes an expression for each column of its output. */
public final class SluiceProject extends Project implements SluiceRel {
  private final NodeInfo info;
  private final List<Expr> expressions;

  private SluiceProject(
      RelTraitSet traits,
      NodeInfo info,
      RelNode input,
      List<Expr> expressions,
      List<RexNode> projects,
      RelDataType rowType) {
    super(input.getCluster(), traits, List.of(), input, projects, rowType, Set.of());
    this.info = info;
    this.expressions = expressions;
  }

  public static SluiceProject create(
      NodeInfo info, SluiceRel input, List<Expr> expressions, List<String> names) {
    List<RexNode> projects = RexRaising.over(input).raise(expressions);
    RelDataType rowType =
        input.getCluster().getTypeFactory().createStructType(RexUtil.types(projects), names);
    return new SluiceProject(
        SluiceRel.traitsAbove(input), info, input, expressions, projects, rowType);
  }

  public List<Expr> expressions() {
    return expressions;
  }

  @Override
  public NodeInfo info() {
    return info;
  }

  @Override
  public Project copy(RelTraitSet traits, RelNode input, List<RexNode> projects, RelDataType type) {
    Settled.requireSame(this, exps, projects);
    return new SluiceProject(traits, info, input, expressions, exps, type);
  }

  @Override
  public PlanNode lower(Lowering lowering) {
    return new PlanNode.Project(lowering.idOf(this), lowering.lower(input(0)), expressions);
  }
}
