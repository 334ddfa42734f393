package dev.sluice.adapter.embed;

import dev.sluice.adapter.session.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.adapter.enumerable.JavaRowFormat;
import org.apache.calcite.adapter.enumerable.PhysType;
import org.apache.calcite.adapter.enumerable.PhysTypeImpl;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.tree.BlockBuilder;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.AbstractRelNode;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.sql.SqlExplainLevel;

/** A region as one node of the host's plan. Its inputs are the parts that the host runs for it. */
final class SluiceRegion extends AbstractRelNode implements EnumerableRel {
  private final Region region;
  private final double rows;
  private final List<RelNode> inputs;

  private SluiceRegion(RelTraitSet traits, Region region, double rows, List<RelNode> inputs) {
    super(region.plan().getCluster(), traits);
    this.rowType = region.plan().getRowType();
    this.region = region;
    this.rows = rows;
    this.inputs = new ArrayList<>(inputs);
  }

  static SluiceRegion of(Region region, RelNode replaced, List<RelNode> inputs) {
    RelOptCluster cluster = replaced.getCluster();
    RelTraitSet unordered = cluster.traitSetOf(EnumerableConvention.INSTANCE);
    return new SluiceRegion(
        replaced instanceof Sort sort ? unordered.replace(sort.getCollation()) : unordered,
        region,
        cluster.getMetadataQuery().getRowCount(replaced),
        inputs.stream().map(input -> RelOptRule.convert(input, unordered)).toList());
  }

  @Override
  public List<RelNode> getInputs() {
    return List.copyOf(inputs);
  }

  @Override
  public void replaceInput(int position, RelNode input) {
    inputs.set(position, input);
    recomputeDigest();
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> newInputs) {
    return new SluiceRegion(traits, region, rows, newInputs);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    for (int i = 0; i < inputs.size(); i++) {
      writer.input("input#" + i, inputs.get(i));
    }
    boolean identifies = writer.getDetailLevel() != SqlExplainLevel.EXPPLAN_ATTRIBUTES;
    return writer
        .item("runs", outline(region.plan()))
        .itemIf("region", region.plan().getId(), identifies);
  }

  @Override
  public double estimateRowCount(RelMetadataQuery metadata) {
    return rows;
  }

  /** Each input row has to be copied, so the host does well to send few. */
  @Override
  public RelOptCost computeSelfCost(RelOptPlanner planner, RelMetadataQuery metadata) {
    double copied = 1 + inputs.stream().mapToDouble(metadata::getRowCount).sum();
    return planner.getCostFactory().makeCost(copied, copied, 0);
  }

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer preference) {
    BlockBuilder code = new BlockBuilder();
    List<Expression> sources = new ArrayList<>();
    for (RelNode input : inputs) {
      Result result =
          implementor.visitChild(this, sources.size(), (EnumerableRel) input, Prefer.ARRAY);
      Expression source = code.append("input" + sources.size(), result.block);
      sources.add(result.physType.convertTo(source, JavaRowFormat.ARRAY));
    }
    code.add(
        Expressions.call(
            implementor.stash(region, Region.class),
            "rows",
            implementor.getRootExpression(),
            Expressions.newArrayInit(Enumerable.class, sources)));
    PhysType rowForm =
        PhysTypeImpl.of(implementor.getTypeFactory(), getRowType(), JavaRowFormat.ARRAY);
    return implementor.result(rowForm, code.toBlock());
  }

  /** Such as {@code Aggregate(Join(files.orders, #0))}, where #0 is the first input. */
  private static String outline(RelNode node) {
    if (node instanceof HostInput input) {
      return "#" + input.index();
    }
    if (node instanceof FolderScan scan) {
      return String.join(".", scan.getTable().getQualifiedName());
    }
    return node.getInputs().stream()
        .map(SluiceRegion::outline)
        .collect(Collectors.joining(", ", node.getRelTypeName().replace("Logical", "") + "(", ")"));
  }
}
