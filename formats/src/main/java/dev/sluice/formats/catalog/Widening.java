package dev.sluice.formats.catalog;

import dev.sluice.formats.decode.Conversion;
import dev.sluice.formats.decode.IntegerConversion;
import dev.sluice.runtime.expr.kernel.Micros;
import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Infinity;
import dev.sluice.runtime.vector.Interval;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Values;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One type for a column on whose type files disagree, and the way to it. */
final class Widening {

  private static final List<Type> INTEGERS =
      List.of(Type.TINYINT, Type.SMALLINT, Type.INTEGER, Type.BIGINT);
  private static final List<Integer> INTEGER_DIGITS = List.of(3, 5, 10, 19);
  private static final List<Type> MOMENTS = List.of(Type.DATE, Type.TIMESTAMP, Type.TIMESTAMP_TZ);
  private static final List<Type> STRINGS = List.of(Type.VARCHAR, Type.VARBINARY);

  private Widening() {}

  /** The narrowest type that holds the values of both, or null. */
  static @Nullable Type common(Type a, Type b) {
    if (a.equals(b)) {
      return a;
    }
    for (List<Type> ladder : List.of(INTEGERS, MOMENTS, STRINGS)) {
      if (ladder.contains(a) && ladder.contains(b)) {
        return ladder.get(Math.max(ladder.indexOf(a), ladder.indexOf(b)));
      }
    }
    if (a.isInterval() && b.isInterval()) {
      return a.commonInterval(b);
    }
    if (!isNumber(a) || !isNumber(b)) {
      return null;
    }
    if (a.isFloating() || b.isFloating()) {
      return Type.DOUBLE;
    }
    int scale = Math.max(a.scale(), b.scale());
    int precision = Math.max(wholeDigits(a), wholeDigits(b)) + scale;
    return Type.decimal(Math.min(precision, Decimals.MAX_PRECISION), scale);
  }

  /**
   * Converts words to a type that {@link #common} gave. The word 0 stays 0, except in an interval.
   */
  static Conversion conversion(Type from, Type to) {
    if (from.equals(to)) {
      return Conversion.NONE;
    }
    if (from.equals(Type.DATE)) {
      return IntegerConversion.to(to).scaled(Micros.DAY, 1).infiniteAt(Infinity.word(from, 1));
    }
    if (from.isInterval()) {
      return Conversion.each((word, heap) -> Interval.of(from, word).word(to, heap));
    }
    if (to.isFloating() && !from.isFloating()) {
      return Conversion.each(
          (word, heap) ->
              Double.doubleToRawLongBits(
                  from.isInteger() ? word : exact(from, word).doubleValue()));
    }
    if (to.kind() != Type.Kind.DECIMAL) {
      return Conversion.NONE;
    }
    if (to.isPlain()) {
      return IntegerConversion.to(to)
          .scaled(BigInteger.TEN.pow(to.scale() - from.scale()).longValueExact(), 1);
    }
    return Conversion.each((word, heap) -> Values.word(to, exact(from, word), heap));
  }

  private static BigDecimal exact(Type type, long word) {
    return type.isInteger() ? BigDecimal.valueOf(word) : Decimals.toBigDecimal(word, type.scale());
  }

  private static boolean isNumber(Type type) {
    return type.isInteger() || type.isFloating() || type.kind() == Type.Kind.DECIMAL;
  }

  private static int wholeDigits(Type type) {
    return type.isInteger()
        ? INTEGER_DIGITS.get(INTEGERS.indexOf(type))
        : type.precision() - type.scale();
  }
}
