package dev.sluice.rules.rewrite;

import static dev.sluice.rules.algebra.Sequences.transform;
import static dev.sluice.rules.algebra.Sequences.zip;

import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.Filters;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.rules.algebra.RelationBuilder;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Op;
import java.util.List;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/** Replaces an outer join by a cheaper type where the conditions above it allow. */
final class OuterJoins {
  private OuterJoins() {}

  /** The join without the padded rows that {@code above} would discard. */
  static Relation.Join narrow(Relation.Join join, List<Conjunct> above) {
    boolean isFull = join.type() == JoinRelType.FULL;
    if (!isFull && join.type() != JoinRelType.LEFT) {
      return join;
    }
    boolean keepsLeft = !NullRejection.rejects(above, join.right().columns());
    boolean keepsRight = isFull && !NullRejection.rejects(above, join.left().columns());
    if (keepsLeft && keepsRight) {
      return join;
    }
    if (keepsRight) {
      return new Relation.Join(JoinRelType.LEFT, join.right(), join.left(), join.conditions());
    }
    JoinRelType type = keepsLeft ? JoinRelType.LEFT : JoinRelType.INNER;
    return new Relation.Join(type, join.left(), join.right(), join.conditions());
  }

  /**
   * For {@code l LEFT JOIN r ON l.k = r.k WHERE r.k IS NULL}, which keeps just the padded rows, the
   * filtered ANTI join. Null for any other join and conditions.
   */
  static @Nullable Relation asAntiJoin(
      Relation.Join join, List<Conjunct> conditions, Columns columns) {
    if (join.type() != JoinRelType.LEFT) {
      return null;
    }
    ImmutableBitSet right = join.right().columns();
    for (Conjunct condition : conditions) {
      if (Filters.isCall(condition.expr(), Op.IS_NULL)
          && condition.expr().operands().get(0) instanceof Expr.Column
          && condition.isWithin(right)
          && NullRejection.rejects(Conjunct.all(join.conditions()), condition.columns())) {
        List<Integer> padded = right.toList();
        Relation anti =
            new Relation.Join(JoinRelType.ANTI, join.left(), join.right(), join.conditions());
        List<Expr> nulls =
            transform(padded, column -> RelationBuilder.nullOf(columns.type(column)));
        return new Relation.Filter(
            Relation.compute(anti, zip(padded, nulls)), Conjunct.exprs(conditions));
      }
    }
    return null;
  }
}
