package dev.sluice.cluster.plan;

import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.QueryPlan;
import dev.sluice.runtime.table.Table;
import java.util.BitSet;
import java.util.function.Predicate;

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

  private final QueryPlan plan;
  private final Predicate<Table> shared;

  Repetition(QueryPlan plan, Predicate<Table> shared) {
    this.plan = plan;
    this.shared = shared;
  }

  /** Whether repeating a subtree pays, and gives the same rows on every node. */
  boolean pays(PlanNode node) {
    return nanos(node) <= BROADCAST_NANOS;
  }

  /** The subtree, reading whole tables. */
  static PlanNode of(PlanNode node) {
    if (node instanceof PlanNode.Scan scan) {
      return new PlanNode.Scan(
          scan.id(),
          new WholeTable(scan.table()),
          scan.columns(),
          scan.filters(),
          scan.keyProbes());
    }
    if (node instanceof PlanNode.Join join) {
      return Nodes.withInputs(join, of(join.probe()), of(join.build().input()));
    }
    return Nodes.withInput((PlanNode.Unary) node, of(node.inputs().get(0)));
  }

  private double nanos(PlanNode node) {
    if (!isRepeatable(node)) {
      return Double.POSITIVE_INFINITY;
    }
    double reading = node instanceof PlanNode.Scan scan ? readingNanos(scan) : 0;
    // The table is built on every node either way.
    double own = node instanceof PlanNode.Build ? 0 : plan.note(node).cost();
    return reading + own + node.inputs().stream().mapToDouble(this::nanos).sum();
  }

  /** Limits, windows and sums of doubles depend on the order in which rows happen to come. */
  private boolean isRepeatable(PlanNode node) {
    if (node instanceof PlanNode.Scan scan) {
      return shared.test(scan.table()) && scan.filters().stream().allMatch(Exprs::isDeterministic);
    } else if (node instanceof PlanNode.Filter filter) {
      return Exprs.isDeterministic(filter.condition());
    } else if (node instanceof PlanNode.Project project) {
      return project.expressions().stream().allMatch(Exprs::isDeterministic);
    } else if (node instanceof PlanNode.Join join) {
      return join.condition() == null || Exprs.isDeterministic(join.condition());
    }
    return node instanceof PlanNode.Build;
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
