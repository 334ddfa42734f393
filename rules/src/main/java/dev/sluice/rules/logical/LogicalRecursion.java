package dev.sluice.rules.logical;

import java.util.List;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.BiRel;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeField;

/**
 * WITH RECURSIVE: the rows of the seed on the left, and those of running the step on the right
 * until it finds none. Both have the same types. The step reads the rows found last from a {@link
 * LogicalWorkTable}.
 */
public final class LogicalRecursion extends BiRel {
  private final int number;
  private final boolean distinct;

  public LogicalRecursion(RelNode seed, RelNode step, int number, boolean distinct) {
    super(seed.getCluster(), seed.getCluster().traitSetOf(Convention.NONE), seed, step);
    this.number = number;
    this.distinct = distinct;
  }

  /** The number by which a work table refers to this node. */
  public int id() {
    return number;
  }

  /** Whether rows that were found before are dropped. */
  public boolean distinct() {
    return distinct;
  }

  @Override
  protected RelDataType deriveRowType() {
    RelDataTypeFactory types = getCluster().getTypeFactory();
    RelDataTypeFactory.Builder row = types.builder();
    for (RelDataTypeField field : left.getRowType().getFieldList()) {
      row.add(field.getName(), types.createTypeWithNullability(field.getType(), true));
    }
    return row.build();
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new LogicalRecursion(inputs.get(0), inputs.get(1), number, distinct);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer).item("id", number).item("distinct", distinct);
  }
}
