package dev.sluice.runtime.expr.kernel;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Values;
import dev.sluice.runtime.vector.WideDecimal;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.stream.LongStream;

/** The ranges of the types whose words count something: integers, decimals, days, microseconds. */
public final class Exact {
  /** The largest exponent that {@link #powerOfTen} takes. */
  public static final int MAX_POWER = 18;

  private static final long[] POWERS_OF_TEN =
      LongStream.iterate(1, power -> power * 10).limit(MAX_POWER + 1).toArray();

  private Exact() {}

  /** Whether this is an integer or a decimal. */
  public static boolean isNumber(Type type) {
    return type.isInteger() || type.kind() == Type.Kind.DECIMAL;
  }

  public static long powerOfTen(int exponent) {
    return POWERS_OF_TEN[exponent];
  }

  /** How many digits a value may have, those after the point included. */
  public static int digits(Type type) {
    return type.kind() == Type.Kind.DECIMAL
        ? type.precision()
        : Long.toString(largestWord(type)).length();
  }

  /** The largest value, unscaled, that is its own word. */
  public static long largestWord(Type type) {
    return switch (type.kind()) {
      case TINYINT -> Byte.MAX_VALUE;
      case SMALLINT -> Short.MAX_VALUE;
      case INTEGER, INTERVAL_MONTHS -> Integer.MAX_VALUE;
      // No computation may arrive at the word of infinity.
      case DATE -> Integer.MAX_VALUE - 1;
      case DECIMAL -> type.usesHeap() ? (1L << 62) - 1 : powerOfTen(type.precision()) - 1;
      default -> Long.MAX_VALUE;
    };
  }

  public static long smallestWord(Type type) {
    return -largestWord(type)
        - (type.kind() == Type.Kind.DECIMAL || type.kind() == Type.Kind.DATE ? 0 : 1);
  }

  /** Whether an unscaled value is in the type's range, and its own word. */
  public static boolean isWord(Type type, long value) {
    return value <= largestWord(type) && value >= smallestWord(type);
  }

  /** The word itself, if it is in the type's range. */
  public static long checked(Type type, long word) {
    if (!isWord(type, word)) {
      throw outOfRange("The result", type);
    }
    return word;
  }

  /** Whether a word is the unscaled value, and not a reference to it. */
  public static boolean isInline(Type type, long word) {
    return !type.usesHeap() || !Heap.isReference(word);
  }

  public static BigDecimal value(Type type, long word) {
    return type.usesHeap()
        ? Decimals.toBigDecimal(word, type.scale())
        : BigDecimal.valueOf(word, type.scale());
  }

  /** The word for a value, rounded half away from zero; fails if it is out of range. */
  public static long word(Type type, BigDecimal value, Heap heap) {
    if (type.kind() == Type.Kind.DECIMAL) {
      return Values.word(type, value, heap);
    }
    BigInteger whole = value.setScale(0, RoundingMode.HALF_UP).toBigInteger();
    if (whole.bitLength() >= Long.SIZE || !isWord(type, whole.longValue())) {
      throw outOfRange(isNumber(type) ? value.toPlainString() : "The result", type);
    }
    return whole.longValue();
  }

  public static long word(Type type, WideDecimal value, Heap heap) {
    if (value.roundsInto(type)) {
      long word = value.word(type, heap);
      if (type.usesHeap() || isWord(type, word)) {
        return word;
      }
    }
    throw outOfRange(isNumber(type) ? value.toBigDecimal().toPlainString() : "The result", type);
  }

  /** The quotient, rounded half away from zero. Neither number may be {@code Long.MIN_VALUE}. */
  public static long divideRounding(long dividend, long divisor) {
    long quotient = dividend / divisor;
    long rest = Math.abs(dividend - quotient * divisor);
    long away = ((dividend ^ divisor) >> 63) | 1;
    return rest >= Math.abs(divisor) - rest ? quotient + away : quotient;
  }

  /** Whether a product fits in 64 bits and can be negated. */
  public static boolean productFits(long a, long b) {
    return Math.multiplyHigh(a, b) == (a * b) >> 63 && a * b != Long.MIN_VALUE;
  }

  public static SluiceException outOfRange(String value, Type type) {
    return new SluiceException(ErrorCode.OVERFLOW, value + " is out of range for " + type);
  }

  public static SluiceException divisionByZero() {
    return new SluiceException(ErrorCode.DIVISION_BY_ZERO, "Division by zero");
  }

  /**
   * A power of two, b, such that every word from -b to b - 1 is in range and far from both overflow
   * and references. A loop can OR together word + b, and ask {@link #exceeds} once at its end.
   */
  public static long bias(long largestWord) {
    return Long.highestOneBit(Math.min(largestWord, (1L << 61) - 1) + 1);
  }

  /** Whether any of the biased words that were ORed together lay outside the bias. */
  public static boolean exceeds(long seen, long bias) {
    return (seen & -(2 * bias)) != 0;
  }

  /** The greatest magnitude that an argument can have. */
  static BigDecimal magnitude(Signature signature, int argument) {
    if (isNumber(signature.type(argument)) && signature.constant(argument) instanceof Number n) {
      return new BigDecimal(n.toString()).abs();
    }
    Type type = signature.type(argument);
    return type.kind() == Type.Kind.DECIMAL ? largest(type) : largest(type).add(BigDecimal.ONE);
  }

  static BigDecimal largest(Type type) {
    return type.usesHeap()
        ? new BigDecimal(
            BigInteger.TEN.pow(type.precision()).subtract(BigInteger.ONE), type.scale())
        : BigDecimal.valueOf(largestWord(type), type.scale());
  }
}
