package dev.sluice.runtime.accumulator;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Values;
import dev.sluice.runtime.vector.VectorBuffer;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.stream.IntStream;

/** Converts between the numbers that functions compute with and the words of numeric types. */
public final class Numbers {
  private static final double[] DOUBLE_POWERS =
      IntStream.rangeClosed(0, Decimals.MAX_PRECISION)
          .mapToDouble(scale -> BigInteger.TEN.pow(scale).doubleValue())
          .toArray();

  private Numbers() {}

  static double powerOfTen(int exponent) {
    return DOUBLE_POWERS[exponent];
  }

  public static double toDouble(Type type, long word) {
    if (type.isFloating()) {
      return Double.longBitsToDouble(word);
    }
    if (type.usesHeap() && Heap.isReference(word)) {
      return Decimals.toBigDecimal(word, type.scale()).doubleValue();
    }
    return type.scale() == 0 ? (double) word : word / DOUBLE_POWERS[type.scale()];
  }

  /** The value of a word of a type that is not floating. Times count in their own units. */
  public static BigDecimal toBigDecimal(Type type, long word) {
    return type.usesHeap()
        ? Decimals.toBigDecimal(word, type.scale())
        : BigDecimal.valueOf(word, type.scale());
  }

  /** The greatest value of an exact type that is its own word. */
  static long largestWord(Type type) {
    return switch (type.kind()) {
      case TINYINT -> Byte.MAX_VALUE;
      case SMALLINT -> Short.MAX_VALUE;
      case INTEGER, INTERVAL_MONTHS -> Integer.MAX_VALUE;
      case DECIMAL -> type.usesHeap() ? (1L << 62) - 1 : (long) powerOfTen(type.precision()) - 1;
      default -> Long.MAX_VALUE;
    };
  }

  /** Integer types truncate, as their division does; all others round half away from zero. */
  static RoundingMode rounding(Type type) {
    return type.isInteger() ? RoundingMode.DOWN : RoundingMode.HALF_UP;
  }

  /** Stores a result as the buffer's type, or fails if it does not fit. */
  public static void write(VectorBuffer out, int row, double value) {
    Type type = out.type();
    if (type.isFloating()) {
      out.setDouble(row, type.kind() == Type.Kind.REAL ? (float) value : value);
    } else if (Double.isFinite(value)) {
      write(out, row, BigDecimal.valueOf(value));
    } else {
      throw outOfRange(String.valueOf(value), type);
    }
  }

  /** Stores a result as the buffer's type, or fails if it does not fit. */
  public static void write(VectorBuffer out, int row, BigDecimal value) {
    Type type = out.type();
    if (type.isFloating()) {
      write(out, row, value.doubleValue());
    } else if (type.kind() == Type.Kind.DECIMAL) {
      Values.set(out, row, value);
    } else {
      BigInteger whole = value.setScale(0, rounding(type)).unscaledValue();
      if (whole.bitLength() > Long.bitCount(largestWord(type))) {
        throw outOfRange(whole.toString(), type);
      }
      out.set(row, whole.longValue());
    }
  }

  private static SluiceException outOfRange(String value, Type type) {
    return new SluiceException(
        ErrorCode.OVERFLOW,
        "Overflow in an aggregate: %s is out of range for %s".formatted(value, type));
  }
}
