package dev.sluice.rules.rewrite;

import dev.sluice.rules.function.RexLowering;
import dev.sluice.rules.function.SluiceOperatorTable;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;

/** What can go wrong if an expression is evaluated for other rows than the query says. */
enum Risk {
  NONE,
  /**
   * Addition, subtraction or multiplication may overflow. Holding these back would keep many
   * everyday filters above their joins, so they move, but never ahead of a filter without risk.
   */
  OVERFLOW,
  /** It fails on ordinary values, as a division or a cast from text does. */
  ERROR,
  /** It checks a scalar sub-query's row count, or its value is random: not even a join key. */
  FIXED;

  private static final Set<SqlKind> ARITHMETIC =
      EnumSet.of(
          SqlKind.PLUS,
          SqlKind.MINUS,
          SqlKind.TIMES,
          SqlKind.MINUS_PREFIX,
          SqlKind.CHECKED_PLUS,
          SqlKind.CHECKED_MINUS,
          SqlKind.CHECKED_TIMES,
          SqlKind.CHECKED_MINUS_PREFIX);

  private static final Set<SqlKind> HARMLESS =
      EnumSet.of(
          SqlKind.AND,
          SqlKind.OR,
          SqlKind.NOT,
          SqlKind.IS_NULL,
          SqlKind.IS_NOT_NULL,
          SqlKind.IS_TRUE,
          SqlKind.SEARCH);

  static Risk of(RexNode expression) {
    if (!(expression instanceof RexCall call)) {
      return NONE;
    }
    Risk risk = ofOperator(call);
    for (RexNode operand : call.getOperands()) {
      risk = risk.or(of(operand));
    }
    return risk;
  }

  /** The greatest risk of an expression in the operator or below it. */
  static Risk of(Op op) {
    Risk risk = NONE;
    for (RexNode expression : op.expressions()) {
      risk = risk.or(of(expression));
    }
    for (Op input : op.inputs()) {
      risk = risk.or(of(input));
    }
    return risk;
  }

  boolean canMove() {
    return this == NONE || this == OVERFLOW;
  }

  private Risk or(Risk other) {
    return compareTo(other) >= 0 ? this : other;
  }

  private static Risk ofOperator(RexCall call) {
    if (HARMLESS.contains(call.getKind()) || comparesLikeTypes(call)) {
      return NONE;
    }
    SqlOperator operator = call.getOperator();
    if (!operator.isDeterministic() || operator.equals(SluiceOperatorTable.SINGLE_ROW)) {
      return FIXED;
    }
    if (!RexLowering.canFail(withoutNestedCalls(call))) {
      return NONE;
    }
    return ARITHMETIC.contains(call.getKind()) ? OVERFLOW : ERROR;
  }

  private static boolean comparesLikeTypes(RexCall call) {
    List<RexNode> operands = call.getOperands();
    return call.isA(SqlKind.BINARY_COMPARISON)
        && operands.get(0).getType().getFamily().equals(operands.get(1).getType().getFamily());
  }

  /** Puts columns in place of nested calls, so that only the operator's own risk remains. */
  private static RexCall withoutNestedCalls(RexCall call) {
    List<RexNode> operands = new ArrayList<>();
    for (RexNode operand : call.getOperands()) {
      boolean isValue = operand instanceof RexCall && !operand.getType().isStruct();
      operands.add(isValue ? new RexInputRef(operands.size(), operand.getType()) : operand);
    }
    return call.clone(call.getType(), operands);
  }
}
