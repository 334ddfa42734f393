package dev.sluice.rules.rewrite;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUnknownAs;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Sarg;

/** Tells whether a condition discards the rows in which some columns are NULL. */
final class Nulls {
  /** Operators whose value is NULL whenever an operand is. */
  private static final Set<SqlKind> STRICT =
      EnumSet.of(
          SqlKind.EQUALS,
          SqlKind.NOT_EQUALS,
          SqlKind.LESS_THAN,
          SqlKind.LESS_THAN_OR_EQUAL,
          SqlKind.GREATER_THAN,
          SqlKind.GREATER_THAN_OR_EQUAL,
          SqlKind.LIKE,
          SqlKind.NOT,
          SqlKind.CAST,
          SqlKind.PLUS,
          SqlKind.MINUS,
          SqlKind.TIMES,
          SqlKind.DIVIDE,
          SqlKind.MOD,
          SqlKind.MINUS_PREFIX,
          SqlKind.EXTRACT);

  private Nulls() {}

  /** Whether one of the conditions cannot be TRUE when all of {@code nulls} are NULL. */
  static boolean areRejected(List<Condition> conditions, ImmutableBitSet nulls) {
    return conditions.stream()
        .anyMatch(c -> c.columns().intersects(nulls) && isNotTrue(c.expression(), nulls));
  }

  private static boolean isNotTrue(RexNode expression, ImmutableBitSet nulls) {
    if (!(expression instanceof RexCall call)) {
      return isNull(expression, nulls);
    }
    List<RexNode> operands = call.getOperands();
    return switch (call.getKind()) {
      case AND, IS_TRUE -> operands.stream().anyMatch(operand -> isNotTrue(operand, nulls));
      case OR -> operands.stream().allMatch(operand -> isNotTrue(operand, nulls));
      case IS_NOT_NULL, IS_FALSE -> isNull(operands.get(0), nulls);
      case SEARCH -> isNull(operands.get(0), nulls) && !matchesNull(operands.get(1));
      default -> isNull(call, nulls);
    };
  }

  private static boolean matchesNull(RexNode ranges) {
    Sarg<?> sarg = ((RexLiteral) ranges).getValueAs(Sarg.class);
    return sarg == null || sarg.nullAs == RexUnknownAs.TRUE;
  }

  private static boolean isNull(RexNode expression, ImmutableBitSet nulls) {
    if (expression instanceof RexInputRef column) {
      return nulls.get(column.getIndex());
    }
    return expression instanceof RexCall call
        && STRICT.contains(call.getKind())
        && call.getOperands().stream().anyMatch(operand -> isNull(operand, nulls));
  }
}
