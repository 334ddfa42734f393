package dev.sluice.rules.rewrite;

import java.util.List;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.ImmutableBitSet;

/** One operand of an AND, with what the rewrites keep asking about it worked out once. */
record Condition(RexNode expression, ImmutableBitSet columns, Risk risk) {
  static Condition of(RexNode expression) {
    return new Condition(expression, Columns.usedBy(List.of(expression)), Risk.of(expression));
  }

  static List<RexNode> expressions(List<Condition> conditions) {
    return conditions.stream().map(Condition::expression).toList();
  }

  boolean isWithin(ImmutableBitSet available) {
    return available.contains(columns);
  }

  /** Whether it may be evaluated earlier than the query says, on more rows. */
  boolean canMove() {
    return risk.canMove();
  }

  /** The operands if it is {@code =} or IS NOT DISTINCT FROM, otherwise none. */
  List<RexNode> equated() {
    return expression.isA(SqlKind.EQUALS) || expression.isA(SqlKind.IS_NOT_DISTINCT_FROM)
        ? ((RexCall) expression).getOperands()
        : List.of();
  }

  /** Whether a hash join of the two sides could use it as a key. */
  boolean isKeyBetween(ImmutableBitSet left, ImmutableBitSet right) {
    List<RexNode> sides = equated();
    return !sides.isEmpty()
        && ((isOver(sides.get(0), left) && isOver(sides.get(1), right))
            || (isOver(sides.get(0), right) && isOver(sides.get(1), left)));
  }

  private static boolean isOver(RexNode expression, ImmutableBitSet available) {
    ImmutableBitSet used = Columns.usedBy(List.of(expression));
    return !used.isEmpty() && available.contains(used);
  }
}
