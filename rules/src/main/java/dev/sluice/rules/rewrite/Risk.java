package dev.sluice.rules.rewrite;

import dev.sluice.rules.function.RexLowering;
import dev.sluice.rules.function.SluiceOperatorTable;
import dev.sluice.runtime.error.CancelPoint;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.type.SqlTypeUtil;

/** What can go wrong if an expression is evaluated for other rows than the query says. */
enum Risk {
  NONE,
  /**
   * It fails only for extreme values, as a sum does. Holding these back would keep many everyday
   * filters above their joins, so they move, but never ahead of a filter without risk.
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

  private static final Set<String> ROUNDING =
      Set.of(
          "ABS",
          "ROUND",
          "FLOOR",
          "CEIL",
          "CEILING",
          "TRUNC",
          "DATE_TRUNC",
          "EXTRACT",
          "DATE_PART");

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
    CancelPoint.check();
    if (!(expression instanceof RexCall call)) {
      return NONE;
    }
    Risk risk = ofOperator(call);
    for (RexNode operand : call.getOperands()) {
      risk = risk.or(of(operand));
    }
    // The whole may be safer than its parts, as a comparison that needs no cast after all is.
    boolean isDoubtful = (risk == OVERFLOW || risk == ERROR) && !HARMLESS.contains(call.getKind());
    return isDoubtful && !RexLowering.canFail(call) ? NONE : risk;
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
    return failsOnlyAtExtremes(call) || dependsOnlyOnParameters(call) ? OVERFLOW : ERROR;
  }

  private static boolean failsOnlyAtExtremes(RexCall call) {
    List<RexNode> operands = call.getOperands();
    return switch (call.getKind()) {
      case CAST -> widens(operands.get(0).getType(), call.getType());
      case DIVIDE -> operands.get(1) instanceof RexLiteral divisor && isNonZero(divisor);
      default ->
          ARITHMETIC.contains(call.getKind())
              || ROUNDING.contains(call.getOperator().getName())
              || call.isA(SqlKind.BINARY_COMPARISON);
    };
  }

  private static boolean widens(RelDataType from, RelDataType to) {
    return (SqlTypeUtil.isDatetime(from) && SqlTypeUtil.isDatetime(to))
        || (SqlTypeUtil.isExactNumeric(from)
            && SqlTypeUtil.isDecimal(to)
            && to.getPrecision() >= from.getPrecision());
  }

  private static boolean isNonZero(RexLiteral divisor) {
    return divisor.getValue() instanceof Number number && number.doubleValue() != 0;
  }

  /** Such a call fails for every row or for none, so no row is to blame. */
  private static boolean dependsOnlyOnParameters(RexCall call) {
    return call.getOperands().stream().anyMatch(RexDynamicParam.class::isInstance)
        && isConstant(call);
  }

  private static boolean isConstant(RexNode expression) {
    return Columns.usedBy(List.of(expression)).isEmpty();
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
      boolean isValue = operand instanceof RexCall && !isConstant(operand);
      operands.add(isValue ? new RexInputRef(operands.size(), operand.getType()) : operand);
    }
    return call.clone(call.getType(), operands);
  }
}
