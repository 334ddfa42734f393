package dev.sluice.runtime.expr;

import dev.sluice.runtime.expr.kernel.Comparison;
import dev.sluice.runtime.expr.kernel.ExactDivision;
import dev.sluice.runtime.expr.kernel.ExactProduct;
import dev.sluice.runtime.expr.kernel.ExactSum;
import dev.sluice.runtime.expr.kernel.Failure;
import dev.sluice.runtime.expr.kernel.FiniteOnly;
import dev.sluice.runtime.expr.kernel.FloatingArithmetic;
import dev.sluice.runtime.expr.kernel.Kernel;
import dev.sluice.runtime.expr.kernel.Logic;
import dev.sluice.runtime.expr.kernel.ScalarFunction;
import dev.sluice.runtime.expr.kernel.Signature;

/**
 * The operators that the planner and the compiler reason about. Unless one says otherwise, a NULL
 * operand gives NULL.
 *
 * <p>The operands of arithmetic and of a comparison are both exact (integers and decimals, in any
 * mix), both floating, or of one kind. Times, and the intervals that lie in a word, are added and
 * subtracted as their words.
 */
public enum Op implements ScalarFunction {
  ADD("+"),
  SUBTRACT("-"),
  MULTIPLY("*"),
  DIVIDE("/"),
  MOD("%"),
  EQUAL("="),
  NOT_EQUAL("<>"),
  LESS("<"),
  LESS_OR_EQUAL("<="),
  GREATER(">"),
  GREATER_OR_EQUAL(">="),
  /** Never NULL: two NULLs are alike. */
  NOT_DISTINCT("<=>"),
  NOT("NOT"),
  /** Never NULL. */
  IS_NULL("IS_NULL"),
  /** Never NULL. */
  IS_NOT_NULL("IS_NOT_NULL"),
  /** Never NULL. */
  IS_TRUE("IS_TRUE");

  private final String sqlName;

  Op(String sqlName) {
    this.sqlName = sqlName;
  }

  @Override
  public String sqlName() {
    return sqlName;
  }

  /** Whether this is one of the six that order two values. */
  public boolean isComparison() {
    return compareTo(EQUAL) >= 0 && compareTo(GREATER_OR_EQUAL) <= 0;
  }

  /** The comparison that gives the same answer when its operands change places. */
  public Op mirrored() {
    return switch (this) {
      case LESS -> GREATER;
      case LESS_OR_EQUAL -> GREATER_OR_EQUAL;
      case GREATER -> LESS;
      case GREATER_OR_EQUAL -> LESS_OR_EQUAL;
      default -> this;
    };
  }

  @Override
  public Kernel kernel(Signature signature) {
    boolean floating = signature.result().isFloating();
    return switch (this) {
      case ADD ->
          floating ? FloatingArithmetic.add() : FiniteOnly.of(signature, ExactSum.add(signature));
      case SUBTRACT -> floating ? FloatingArithmetic.subtract() : difference(signature);
      case MULTIPLY -> floating ? FloatingArithmetic.multiply() : new ExactProduct(signature);
      case DIVIDE -> floating ? FloatingArithmetic.divide() : ExactDivision.quotient(signature);
      case MOD -> floating ? FloatingArithmetic.remainder() : ExactDivision.remainder(signature);
      case EQUAL, NOT_EQUAL -> Comparison.equal(this == NOT_EQUAL);
      case LESS, GREATER_OR_EQUAL -> Comparison.less(this != LESS);
      case GREATER, LESS_OR_EQUAL -> Comparison.greater(this != GREATER);
      case NOT_DISTINCT -> Logic.notDistinct();
      case NOT -> Logic.not();
      case IS_NULL, IS_NOT_NULL -> Logic.isNull(this == IS_NOT_NULL);
      case IS_TRUE -> Logic::isTrue;
    };
  }

  private static Kernel difference(Signature signature) {
    Kernel kernel = ExactSum.subtract(signature);
    return signature.type(1).isMoment()
        ? FiniteOnly.ofDistance(kernel)
        : FiniteOnly.of(signature, kernel);
  }

  @Override
  public Failure failure(Signature signature) {
    return switch (this) {
      case ADD, SUBTRACT -> Failure.overflowIf(ExactSum.canOverflow(signature));
      case MULTIPLY -> Failure.overflowIf(ExactProduct.canOverflow(signature));
      case DIVIDE, MOD ->
          signature.constant(1) instanceof Number divisor && divisor.doubleValue() != 0
              ? Failure.overflowIf(!ExactDivision.alwaysFits(signature, this == MOD))
              : Failure.ERROR;
      default -> Failure.NONE;
    };
  }

  @Override
  public double cost(Signature signature) {
    if (this == DIVIDE || this == MOD) {
      return signature.constant(1) != null && signature.result().isInteger() ? 1.5 : 6;
    }
    return signature.arity() == 2 && signature.type(0).isText() ? 2 : 0.7;
  }
}
