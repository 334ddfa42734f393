package dev.sluice.rules.rewrite;

import java.util.List;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelNode;

/**
 * Brings a logical plan into the normal form that the optimizer takes, which {@code
 * docs/rewrites.md} describes: few kinds of node, no correlation, and filters pushed down.
 */
public final class Rewriter {
  private final Algebra algebra;
  private final FilterPushdown pushdown;

  private Rewriter(RelOptCluster cluster) {
    this.algebra = new Algebra(cluster);
    this.pushdown = new FilterPushdown(algebra);
  }

  /** A plan with the same rows, column names and, nullability aside, column types. */
  public static RelNode rewrite(RelNode plan) {
    return new Rewriter(plan.getCluster()).run(plan);
  }

  private RelNode run(RelNode plan) {
    Relation imported = new Importer(algebra, plan).convert(plan);
    Relation normal = imported.withOp(normalize(imported.op()));
    List<String> names = plan.getRowType().getFieldNames();
    return Sharing.apply(new Exporter(algebra, this::normalize).export(normal, names));
  }

  /** Filters go down first, so that a sub-query is answered only for the rows that pass them. */
  private Op normalize(Op op) {
    Op filtered = pushdown.apply(op);
    boolean isCorrelated = filtered.contains(o -> o instanceof Op.Join join && join.isDependent());
    return isCorrelated ? pushdown.apply(new Decorrelator(algebra).apply(filtered)) : filtered;
  }
}
