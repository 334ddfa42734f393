package dev.sluice.rules.physical;

import dev.sluice.rules.catalog.SluiceTable;
import dev.sluice.rules.function.RexRaising;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.table.Table;
import java.util.List;
import java.util.Map;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.prepare.RelOptTableImpl;
import org.apache.calcite.rel.RelDistribution;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.sql.SqlExplainLevel;
import org.jspecify.annotations.Nullable;

/**
 * Reads some columns of a table, and drops the rows that fail its filters or its runtime filters.
 */
public final class SluiceScan extends TableScan implements SluiceRel {
  private final NodeInfo info;
  private final PlanNode.Scan scan;
  private final Map<Integer, Double> distinct;

  private SluiceScan(
      RelOptCluster cluster,
      RelTraitSet traits,
      NodeInfo info,
      RelOptTable table,
      PlanNode.Scan scan,
      Map<Integer, Double> distinct) {
    super(cluster, traits, List.of(), table);
    this.info = info;
    this.scan = scan;
    this.distinct = distinct;
  }

  /**
   * Makes a scan.
   *
   * @param distinct how many values some of the table's columns have in the rows that pass
   */
  static SluiceScan create(
      RelOptCluster cluster, NodeInfo info, PlanNode.Scan scan, Map<Integer, Double> distinct) {
    SluiceTable wrapper = new SluiceTable(scan.table());
    RelOptTable table =
        RelOptTableImpl.create(
            null,
            wrapper.getRowType(cluster.getTypeFactory()),
            List.of(scan.table().name()),
            wrapper,
            (Expression) null);
    return new SluiceScan(cluster, SluiceRel.localTraits(cluster), info, table, scan, distinct);
  }

  /** What is read and tested, in the table's own column numbers. */
  public PlanNode.Scan scan() {
    return scan;
  }

  /** The same scan as the nodes of a cluster run it, each on what it sees of {@code source}. */
  public SluiceScan distributed(Table source, RelDistribution distribution) {
    PlanNode.Scan other =
        new PlanNode.Scan(scan.id(), source, scan.columns(), scan.filters(), scan.runtimeFilters());
    return new SluiceScan(
        getCluster(), traitSet.replace(distribution), info, table, other, distinct);
  }

  /** How many values an output column has, if planning had to find that out. */
  @Nullable Double distinct(int position) {
    return distinct.get(scan.columns().get(position));
  }

  @Override
  public NodeInfo info() {
    return info;
  }

  @Override
  public RelDataType deriveRowType() {
    List<RelDataTypeField> fields = table.getRowType().getFieldList();
    return getCluster()
        .getTypeFactory()
        .createStructType(scan.columns().stream().map(fields::get).toList());
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    if (writer.getDetailLevel() == SqlExplainLevel.DIGEST_ATTRIBUTES) {
      // Every plan is digested, and a long IN list is dear to translate.
      return super.explainTerms(writer).item("id", info.id());
    }
    RexRaising raising =
        new RexRaising(getCluster().getRexBuilder(), RexRaising.columns(table.getRowType(), 0));
    return super.explainTerms(writer)
        .item("projects", scan.columns())
        .itemIf("filters", raising.raise(scan.filters()), !scan.filters().isEmpty())
        .itemIf("runtimeFilters", scan.runtimeFilters(), !scan.runtimeFilters().isEmpty());
  }

  @Override
  public PlanNode lower(Lowering lowering) {
    return new PlanNode.Scan(
        lowering.idOf(this), scan.table(), scan.columns(), scan.filters(), scan.runtimeFilters());
  }
}
