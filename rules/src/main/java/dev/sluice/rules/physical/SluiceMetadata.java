package dev.sluice.rules.physical;

import dev.sluice.rules.catalog.MetadataDispatcher;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.rel.RelDistribution;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.metadata.MetadataHandlerProvider;
import org.apache.calcite.rel.metadata.RelMdUtil;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * Answers {@link RelMetadataQuery} about physical nodes with the optimiser's estimates. What has no
 * method here goes to Calcite's handlers, which know the classes that the nodes extend.
 */
public final class SluiceMetadata {
  static final MetadataHandlerProvider PROVIDER =
      MetadataDispatcher.preferring(new SluiceMetadata());

  private SluiceMetadata() {}

  public Double getRowCount(SluiceRel node, RelMetadataQuery query) {
    return node.info().rows();
  }

  public RelOptCost getNonCumulativeCost(SluiceRel node, RelMetadataQuery query) {
    return cost(node, node.info().cost());
  }

  /** A spool is paid for once, where Calcite would charge each of its readers. */
  public RelOptCost getCumulativeCost(SluiceRel node, RelMetadataQuery query) {
    return cost(node, total(node, Collections.newSetFromMap(new IdentityHashMap<>())));
  }

  public RelDistribution distribution(SluiceRel node, RelMetadataQuery query) {
    return node.distribution();
  }

  /** Known for the columns that planning asked about. Calcite carries it up from the scans. */
  public @Nullable Double getDistinctRowCount(
      SluiceScan scan,
      RelMetadataQuery query,
      ImmutableBitSet columns,
      @Nullable RexNode predicate) {
    double combinations = 1;
    for (int column : columns) {
      Double values = scan.distinct(column);
      if (values == null) {
        return null;
      }
      combinations *= values;
    }
    return Math.min(combinations, scan.info().rows() * RelMdUtil.guessSelectivity(predicate));
  }

  public @Nullable Double getDistinctRowCount(
      SluiceBuild build,
      RelMetadataQuery query,
      ImmutableBitSet columns,
      @Nullable RexNode predicate) {
    return query.getDistinctRowCount(build.getInput(), columns, predicate);
  }

  public @Nullable Double getDistinctRowCount(
      SluiceSpool spool,
      RelMetadataQuery query,
      ImmutableBitSet columns,
      @Nullable RexNode predicate) {
    return query.getDistinctRowCount(spool.getInput(), columns, predicate);
  }

  private static double total(SluiceRel node, Set<SluiceRel> counted) {
    if (!counted.add(node)) {
      return 0;
    }
    double nanos = node.info().cost();
    for (int i = 0; i < node.getInputs().size(); i++) {
      nanos += total(node.input(i), counted);
    }
    return nanos;
  }

  /** The nanoseconds also stand for the rows, which are all that Calcite's planners compare. */
  private static RelOptCost cost(RelNode node, double nanos) {
    return node.getCluster().getPlanner().getCostFactory().makeCost(nanos, nanos, 0);
  }
}
