package dev.sluice.runtime.expr.kernel;

import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Type;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/** Quotients and remainders of exact numbers. Integers are truncated, and decimals rounded. */
public final class ExactDivision extends ExactKernel {
  private final boolean remainder;
  private final boolean truncates;
  private final @Nullable Divisor divisor;

  private ExactDivision(Signature signature, boolean remainder) {
    super(signature);
    this.remainder = remainder;
    this.truncates = result.kind() != Type.Kind.DECIMAL;
    this.divisor = constantDivisor(signature, remainder);
  }

  public static Kernel quotient(Signature signature) {
    return new ExactDivision(signature, false);
  }

  public static Kernel remainder(Signature signature) {
    return new ExactDivision(signature, true);
  }

  /** Whether the divisor is a constant that gives every dividend a result. */
  public static boolean alwaysFits(Signature signature, boolean remainder) {
    return constantDivisor(signature, remainder) != null;
  }

  /** The divisor, if all three are integers, it is constant, and every result must fit. */
  private static @Nullable Divisor constantDivisor(Signature signature, boolean remainder) {
    if (!signature.types().stream().allMatch(Type::isInteger)
        || !signature.result().isInteger()
        || !(signature.constant(1) instanceof Number constant)) {
      return null;
    }
    long divisor = constant.longValue();
    long room = Exact.largestWord(signature.result());
    boolean fits = Exact.largestWord(signature.type(0)) <= room || (remainder && divisor <= room);
    return divisor >= 2 && fits ? new Divisor(divisor) : null;
  }

  @Override
  boolean quickly(long a, long b, long out, int rows) {
    if (divisor == null) {
      return false;
    }
    if (remainder) {
      divisor.remainders(a, out, rows);
    } else {
      divisor.quotients(a, out, rows);
    }
    return true;
  }

  @Override
  long exactly(long a, long b, Heap heap) {
    if (b == 0) {
      throw Exact.divisionByZero();
    }
    if (areInline(a, b) && a != Long.MIN_VALUE && b != Long.MIN_VALUE) {
      long word = remainder ? shortRemainder(a, b) : shortQuotient(a, b);
      if (word != Long.MIN_VALUE && Exact.isWord(result, word)) {
        return word;
      }
    }
    if (remainder) {
      return Exact.word(result, Exact.value(left, a).remainder(Exact.value(right, b)), heap);
    }
    RoundingMode rounding = truncates ? RoundingMode.DOWN : RoundingMode.HALF_UP;
    wideLeft.set(left, a).divide(wideRight.set(right, b), result.scale(), rounding);
    return Exact.word(result, wideLeft, heap);
  }

  /** The remainder if 64 bits suffice, otherwise {@code Long.MIN_VALUE}. */
  private long shortRemainder(long a, long b) {
    if (!haveOneScale()) {
      return Long.MIN_VALUE;
    }
    // Most processors divide 32 bits several times as fast as 64.
    return (a | b) >>> 31 == 0 ? (int) a % (int) b : a % b;
  }

  /** The quotient if 64 bits suffice, otherwise {@code Long.MIN_VALUE}. */
  private long shortQuotient(long a, long b) {
    int shift = result.scale() - left.scale() + right.scale();
    if (shift < 0 || shift > Exact.MAX_POWER || !Exact.productFits(a, Exact.powerOfTen(shift))) {
      return Long.MIN_VALUE;
    }
    long dividend = a * Exact.powerOfTen(shift);
    if (!truncates) {
      return Exact.divideRounding(dividend, b);
    }
    return (dividend | b) >>> 31 == 0 ? (int) dividend / (int) b : dividend / b;
  }
}
