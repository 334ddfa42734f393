package dev.sluice.cluster.plan;

import dev.sluice.rules.physical.SluiceBuild;
import dev.sluice.rules.physical.SluiceFilter;
import dev.sluice.rules.physical.SluiceJoin;
import dev.sluice.rules.physical.SluiceProject;
import dev.sluice.rules.physical.SluiceRel;
import dev.sluice.rules.physical.SluiceScan;
import dev.sluice.rules.physical.SluiceTrim;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.table.Table;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelDistributions;
import org.apache.calcite.rel.RelNode;

/**
 * The build side of a join, computed by every node for itself. For small tables that is cheaper
 * than a broadcast, which takes a stage of its own and a transfer between each pair of nodes.
 */
final class Repetition {
  /** What a broadcast costs before it has moved a row. */
  private static final double BROADCAST_NANOS = 15e6;

  private static final double NANOS_PER_STORED_BYTE = 1;
  private static final long LEAST_VALUE_BYTES = 4;
  private static final double NANOS_PER_PARSED_VALUE = 50;

  private final Predicate<Table> shared;

  Repetition(Predicate<Table> shared) {
    this.shared = shared;
  }

  /** Whether repeating a subtree pays, and gives the same rows on every node. */
  boolean pays(SluiceRel node) {
    return nanos(node) <= BROADCAST_NANOS;
  }

  /** The subtree, reading whole tables. Its rows are on every node, as if broadcast. */
  static SluiceRel of(RelNode node) {
    if (node instanceof SluiceScan scan) {
      return scan.distributed(
          new WholeTable(scan.scan().table()), RelDistributions.BROADCAST_DISTRIBUTED);
    }
    List<RelNode> inputs = node.getInputs().stream().<RelNode>map(Repetition::of).toList();
    return (SluiceRel) node.copy(inputs.get(0).getTraitSet(), inputs);
  }

  private double nanos(SluiceRel node) {
    if (!isRepeatable(node)) {
      return Double.POSITIVE_INFINITY;
    }
    double reading = node instanceof SluiceScan scan ? readingNanos(scan.scan()) : 0;
    // The table is built on every node either way.
    double own = node instanceof SluiceBuild ? 0 : node.info().cost();
    return reading
        + own
        + IntStream.range(0, node.getInputs().size()).mapToDouble(i -> nanos(node.input(i))).sum();
  }

  /** Limits, windows and sums of doubles depend on the order in which rows happen to come. */
  private boolean isRepeatable(SluiceRel node) {
    if (node instanceof SluiceScan scan) {
      return shared.test(scan.scan().table())
          && scan.scan().filters().stream().allMatch(Exprs::isDeterministic);
    } else if (node instanceof SluiceFilter filter) {
      return Exprs.isDeterministic(filter.test());
    } else if (node instanceof SluiceProject project) {
      return project.expressions().stream().allMatch(Exprs::isDeterministic);
    } else if (node instanceof SluiceJoin join) {
      Expr residual = join.match().residual();
      return residual == null || Exprs.isDeterministic(residual);
    }
    return node instanceof SluiceBuild || node instanceof SluiceTrim;
  }

  private static double readingNanos(PlanNode.Scan scan) {
    Table table = scan.table();
    BitSet read = new BitSet();
    scan.columns().forEach(read::set);
    scan.filters().forEach(filter -> read.or(Exprs.columns(filter)));
    double nanosPerRow =
        table.isColumnar()
            ? read.stream()
                    .mapToLong(column -> Math.max(LEAST_VALUE_BYTES, table.storedBytes(column)))
                    .sum()
                * NANOS_PER_STORED_BYTE
            : table.fields().size() * NANOS_PER_PARSED_VALUE;
    return table.rowCount() * nanosPerRow;
  }
}
