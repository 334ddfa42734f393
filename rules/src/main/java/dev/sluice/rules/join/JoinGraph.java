package dev.sluice.rules.join;

import dev.sluice.rules.algebra.Relation;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * Joins that can be reordered among themselves: their inputs, which are the leaves, and the edges
 * between those. Sets of leaves are bit sets of positions.
 *
 * @param neighbours for each leaf, those that it could be joined to without a cross product
 * @param definitions columns that were computed between the joins, and now come after them
 * @param live the columns of the leaves that are wanted after the joins
 */
record JoinGraph(
    List<Leaf> leaves,
    List<Edge> edges,
    List<ImmutableBitSet> neighbours,
    Map<Integer, Expr> definitions,
    ImmutableBitSet live) {

  /**
   * An input of the joins.
   *
   * @param columns those of the relation, and the mark of its attachment
   * @param attachment how it is joined, unless by an inner join
   */
  record Leaf(Relation relation, ImmutableBitSet columns, Edge.@Nullable Attachment attachment) {}

  /** The joined rows, with those of the definitions that are wanted. */
  Relation withDefinitions(Relation joined, ImmutableBitSet wanted) {
    Map<Integer, Expr> kept = new LinkedHashMap<>(definitions);
    kept.keySet().removeIf(column -> !wanted.get(column));
    return Relation.compute(joined, kept);
  }

  /** Whether no expression would notice being evaluated once for several equal rows. */
  boolean isDeterministic() {
    List<Expr> exprs = new ArrayList<>(definitions.values());
    for (Edge edge : edges) {
      if (edge instanceof Edge.Condition condition) {
        exprs.add(condition.expr());
      } else if (edge instanceof Edge.Attachment attachment) {
        attachment.conditions().forEach(condition -> exprs.add(condition.expr()));
      }
    }
    return exprs.stream().allMatch(Exprs::isDeterministic);
  }

  Leaf leafOf(int column) {
    for (Leaf leaf : leaves) {
      if (leaf.columns().get(column)) {
        return leaf;
      }
    }
    throw new IllegalArgumentException("No leaf has column " + column);
  }
}
