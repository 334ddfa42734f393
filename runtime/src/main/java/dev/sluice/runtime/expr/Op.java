package dev.sluice.runtime.expr;

import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.kernel.Kernel;
import dev.sluice.runtime.expr.kernel.ScalarFunction;
import dev.sluice.runtime.expr.kernel.Signature;

/**
 * The operators that the planner and the compiler reason about. Unless one says otherwise, a NULL
 * operand gives NULL.
 *
 * <p>The operands of arithmetic and of a comparison are both exact (integers and decimals, in any
 * mix), both floating, or of one kind. Times and intervals are added and subtracted as their words.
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
    throw SluiceException.unsupported(sqlName);
  }

  @Override
  public boolean canFail(Signature signature) {
    return compareTo(MOD) <= 0;
  }

  @Override
  public double cost(Signature signature) {
    return 1;
  }
}
