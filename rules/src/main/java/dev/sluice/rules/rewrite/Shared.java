package dev.sluice.rules.rewrite;

import java.util.List;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.SingleRel;

/** Rows that are computed once and read in several places. Each place holds the same instance. */
public final class Shared extends SingleRel {
  private final int number;

  public Shared(RelNode input, int number) {
    super(input.getCluster(), input.getCluster().traitSetOf(Convention.NONE), input);
    this.number = number;
  }

  /** Tells this node from the plan's other shared nodes, and survives {@link #copy}. */
  public int id() {
    return number;
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new Shared(sole(inputs), number);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer).item("id", number);
  }
}
