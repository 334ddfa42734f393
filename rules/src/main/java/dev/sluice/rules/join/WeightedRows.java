package dev.sluice.rules.join;

import dev.sluice.rules.algebra.Relation;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.vector.Type;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Rows of which each may stand for several, because some were aggregated on the way.
 *
 * @param weights what to multiply to learn how many, by the column that each factor comes from
 * @param partials the parts of the aggregation that are under way, by their position
 */
record WeightedRows(Relation relation, Map<Integer, Expr> weights, Map<Integer, Partial> partials) {
  /**
   * A column that holds a part's result for some rows.
   *
   * @param weight the column that counts those same rows, and so must not multiply this one
   */
  record Partial(int column, int weight) {}

  static WeightedRows plain(Relation relation) {
    return new WeightedRows(relation, Map.of(), Map.of());
  }

  /** The rows of a join of these with others. */
  WeightedRows joined(WeightedRows other, Relation join) {
    return new WeightedRows(join, both(weights, other.weights), both(partials, other.partials));
  }

  /** These rows as an outer join puts them out: the NULLs of a missing match stand for one row. */
  WeightedRows padded() {
    Expr one = new Expr.Constant(1L, Type.BIGINT);
    Map<Integer, Expr> orOne = new TreeMap<>(weights);
    orOne.replaceAll(
        (column, weight) ->
            new Expr.Case(List.of(Exprs.test(Op.IS_NULL, weight), one, weight), Type.BIGINT));
    return new WeightedRows(relation, orOne, partials);
  }

  /** The product of the weights, but for one column's; null if that leaves none. */
  @Nullable Expr weightWithout(int column) {
    Expr product = null;
    for (Map.Entry<Integer, Expr> factor : weights.entrySet()) {
      if (factor.getKey() != column) {
        product =
            product == null
                ? factor.getValue()
                : Exprs.call(Op.MULTIPLY, Type.BIGINT, product, factor.getValue());
      }
    }
    return product;
  }

  private static <T> Map<Integer, T> both(Map<Integer, T> first, Map<Integer, T> second) {
    Map<Integer, T> both = new TreeMap<>(first);
    both.putAll(second);
    return both;
  }
}
