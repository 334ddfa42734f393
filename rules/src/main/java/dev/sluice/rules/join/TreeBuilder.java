package dev.sluice.rules.join;

import static java.util.Objects.requireNonNull;

import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.Definitions;
import dev.sluice.rules.algebra.HashJoin;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.plan.JoinKey;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.core.JoinRelType;
import org.jspecify.annotations.Nullable;

/** Turns the winning tree into relations. */
final class TreeBuilder {
  private final JoinGraph graph;
  private final Columns columns;
  private final @Nullable EarlyAggregation aggregation;

  /** The aggregation is needed only for trees that aggregate. */
  TreeBuilder(JoinGraph graph, Columns columns, @Nullable EarlyAggregation aggregation) {
    this.graph = graph;
    this.columns = columns;
    this.aggregation = aggregation;
  }

  WeightedRows build(JoinTree tree) {
    if (tree instanceof JoinTree.Joined joined) {
      return join(joined);
    }
    if (tree instanceof JoinTree.Grouped grouped) {
      return requireNonNull(aggregation).group(build(grouped.input()), grouped.subset());
    }
    return WeightedRows.plain(graph.leaves().get(tree.subset().leaves().nth(0)).relation());
  }

  private WeightedRows join(JoinTree.Joined tree) {
    Link link = tree.sides().link();
    WeightedRows left = build(tree.sides().left());
    WeightedRows right = build(tree.sides().right());
    Definitions leftKeys = new Definitions(columns);
    Definitions rightKeys = new Definitions(columns);
    List<JoinKey> keys = new ArrayList<>();
    for (Equality key : equalities(link)) {
      int ofLeft = leftKeys.columnFor(key.left());
      int ofRight = rightKeys.columnFor(key.right());
      keys.add(
          tree.buildLeft()
              ? new JoinKey(ofRight, ofLeft, key.nulls())
              : new JoinKey(ofLeft, ofRight, key.nulls()));
    }
    Relation leftInput = leftKeys.over(left.relation());
    Relation rightInput = rightKeys.over(right.relation());
    Edge.Attachment attachment = link.attachment();
    Relation join =
        new HashJoin(
            requireNonNull(link.kind(tree.buildLeft())),
            tree.buildLeft() ? rightInput : leftInput,
            tree.buildLeft() ? leftInput : rightInput,
            keys,
            expressions(link.conditions()),
            attachment == null ? -1 : attachment.mark(),
            tree.size());
    return left.joined(
        link.type() == JoinRelType.LEFT ? right.padded() : right,
        Relation.filter(join, expressions(link.after())));
  }

  private List<Equality> equalities(Link link) {
    List<Equality> equalities = new ArrayList<>();
    for (Edge.EqualColumns equal : link.classes()) {
      equalities.add(
          new Equality(
              columns.ref(equal.representative(link.left().leaves())),
              columns.ref(equal.representative(link.right().leaves())),
              JoinKey.Nulls.DISTINCT));
    }
    equalities.addAll(link.keys());
    return equalities;
  }

  private static List<Expr> expressions(List<Edge.Condition> conditions) {
    return conditions.stream().map(Edge.Condition::expr).toList();
  }
}
