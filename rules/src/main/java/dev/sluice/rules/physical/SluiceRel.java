package dev.sluice.rules.physical;

import dev.sluice.rules.catalog.SluiceTypes;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.AbstractRelNode;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;

/**
 * A node of Sluice's convention. Its expressions and keys refer to columns by their number in the
 * query, and are given positions when it is lowered.
 */
public abstract class SluiceRel extends AbstractRelNode {
  public static final Convention CONVENTION = new Convention.Impl("SLUICE", SluiceRel.class);

  private Shape shape;

  SluiceRel(Shape shape) {
    super(shape.cluster(), shape.cluster().traitSetOf(CONVENTION));
    this.shape = shape;
  }

  public Shape shape() {
    return shape;
  }

  /** An input, without the wrapper that a planner puts round it while rules run. */
  public SluiceRel input(int position) {
    return (SluiceRel) shape.inputs().get(position).stripped();
  }

  /** The same operator in another shape. */
  abstract SluiceRel with(Shape other);

  /** One line that says what the node does. */
  abstract String label(Labels labels);

  abstract PlanNode lower(Lowering lowering);

  /** Where each column stands in the output. */
  IntUnaryOperator positions() {
    return Lowering.positionsIn(shape.output());
  }

  List<Type> types() {
    return shape.output().stream().map(shape.columns()::type).toList();
  }

  @Override
  public List<RelNode> getInputs() {
    return shape.inputs();
  }

  @Override
  public void replaceInput(int position, RelNode input) {
    List<RelNode> inputs = new ArrayList<>(shape.inputs());
    inputs.set(position, input);
    shape = shape.withInputs(inputs);
    recomputeDigest();
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return with(shape.withInputs(inputs));
  }

  @Override
  protected RelDataType deriveRowType() {
    RelDataTypeFactory types = getCluster().getTypeFactory();
    RelDataTypeFactory.Builder row = types.builder();
    for (int column : shape.output()) {
      row.add(
          shape.columns().name(column), SluiceTypes.toCalcite(shape.columns().type(column), types));
    }
    return row.build();
  }

  @Override
  public double estimateRowCount(RelMetadataQuery query) {
    return shape.rows();
  }

  /** The number keeps a planner from merging nodes that look alike: each is an operator. */
  @Override
  public RelWriter explainTerms(RelWriter writer) {
    for (int i = 0; i < shape.inputs().size(); i++) {
      writer.input("input#" + i, shape.inputs().get(i));
    }
    return writer.item("number", shape.number());
  }
}
