package dev.sluice.rules.rewrite;

import java.util.List;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/** Replaces an outer join by a cheaper kind where the conditions above it allow. */
final class OuterJoins {
  private OuterJoins() {}

  /** The join without the padded rows that {@code above} would discard. */
  static Op.Join narrow(Op.Join join, List<Condition> above) {
    boolean isFull = join.kind() == JoinRelType.FULL;
    if (!isFull && join.kind() != JoinRelType.LEFT) {
      return join;
    }
    boolean keepsLeft = !Nulls.areRejected(above, join.right().columns());
    boolean keepsRight = isFull && !Nulls.areRejected(above, join.left().columns());
    if (keepsLeft && keepsRight) {
      return join;
    }
    if (keepsRight) {
      return new Op.Join(JoinRelType.LEFT, join.right(), join.left(), join.conditions());
    }
    JoinRelType kind = keepsLeft ? JoinRelType.LEFT : JoinRelType.INNER;
    return new Op.Join(kind, join.left(), join.right(), join.conditions());
  }

  /**
   * For {@code l LEFT JOIN r ON l.k = r.k WHERE r.k IS NULL}, which keeps just the padded rows, the
   * filtered ANTI join. Null for any other join and conditions.
   */
  static @Nullable Op asAntiJoin(Op.Join join, List<Condition> conditions, Algebra algebra) {
    if (join.kind() != JoinRelType.LEFT) {
      return null;
    }
    ImmutableBitSet right = join.right().columns();
    for (Condition condition : conditions) {
      if (condition.expression().isA(SqlKind.IS_NULL)
          && ((RexCall) condition.expression()).getOperands().get(0) instanceof RexInputRef
          && condition.isWithin(right)
          && Nulls.areRejected(join.conditions(), condition.columns())) {
        List<RexInputRef> padded = algebra.columns(right);
        Op anti = new Op.Join(JoinRelType.ANTI, join.left(), join.right(), join.conditions());
        List<RexNode> nulls = padded.stream().map(algebra::nullLike).toList();
        return new Op.Filter(new Op.Compute(anti, Columns.zip(padded, nulls)), conditions);
      }
    }
    return null;
  }
}
