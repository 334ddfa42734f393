package dev.sluice.runtime.window;

import dev.sluice.runtime.accumulator.Numbers;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Type.Kind;
import dev.sluice.runtime.vector.Words;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.LocalDate;
import java.time.Period;
import java.util.concurrent.TimeUnit;

/**
 * A bound of a RANGE frame, as a test that fails for the rows before some position and holds from
 * there on: the frame's first row for a start, the row after its last for an end.
 */
interface Distance {
  long MICROS_PER_DAY = 86_400_000_000L;

  /** Whether a row with this value is at the bound or past it. Neither value is NULL. */
  boolean isReached(long value, long current);

  /**
   * The bound at an offset from the current row.
   *
   * @param offset as {@link Values} has it; not negative
   * @param following whether the bound is after the current row in the order
   */
  static Distance of(
      Type type, boolean descending, Object offset, boolean following, boolean isEnd) {
    int direction = descending ? -1 : 1;
    int sign = following ? direction : -direction;
    int least = isEnd ? 1 : 0;
    if (type.isFloating() && offset instanceof Number number) {
      double shift = sign * number.doubleValue();
      return (value, current) -> direction * compareShifted(value, current, shift) >= least;
    }
    if (offset instanceof Period period && isOnCalendar(type)) {
      long months = sign * period.toTotalMonths();
      return (value, current) ->
          direction * Long.compare(value, plusMonths(type, current, months)) >= least;
    }
    BigDecimal units = following ? inWords(type, offset) : inWords(type, offset).negate();
    BigInteger threshold =
        units
            .setScale(0, isEnd ? RoundingMode.FLOOR : RoundingMode.CEILING)
            .toBigInteger()
            .add(BigInteger.valueOf(least));
    return descending
        ? (value, current) -> exceeds(type, current, value, threshold)
        : (value, current) -> exceeds(type, value, current, threshold);
  }

  private static boolean isOnCalendar(Type type) {
    return type.kind() == Kind.DATE
        || type.kind() == Kind.TIMESTAMP
        || type.kind() == Kind.TIMESTAMP_TZ;
  }

  /** The offset in the units that the type's words count. */
  private static BigDecimal inWords(Type type, Object offset) {
    Kind kind = type.kind();
    if (offset instanceof Number
        && (type.isInteger() || kind == Kind.DECIMAL || kind == Kind.DATE)) {
      return new BigDecimal(offset.toString()).scaleByPowerOfTen(type.scale());
    }
    if (offset instanceof Period period && kind == Kind.INTERVAL_MONTHS) {
      return BigDecimal.valueOf(period.toTotalMonths());
    }
    if (offset instanceof Duration duration
        && (isOnCalendar(type) || kind == Kind.TIME || kind == Kind.INTERVAL_MICROS)) {
      return BigDecimal.valueOf(TimeUnit.MICROSECONDS.convert(duration))
          .divide(BigDecimal.valueOf(kind == Kind.DATE ? MICROS_PER_DAY : 1), 20, RoundingMode.UP);
    }
    throw new SluiceException(
        ErrorCode.INVALID_QUERY,
        "The offset of a RANGE frame does not suit an ordering by %s".formatted(type));
  }

  /** Whether {@code a - b >= threshold}, exactly. */
  private static boolean exceeds(Type type, long a, long b, BigInteger threshold) {
    if (Decimals.fitsInline(a) && Decimals.fitsInline(b) && threshold.bitLength() < Long.SIZE) {
      return a - b >= threshold.longValue();
    }
    BigDecimal difference = Numbers.toBigDecimal(type, a).subtract(Numbers.toBigDecimal(type, b));
    return difference.unscaledValue().compareTo(threshold) >= 0;
  }

  private static int compareShifted(long value, long current, double shift) {
    double origin = Double.longBitsToDouble(current);
    // An infinite offset reaches every number, even from the opposite infinity.
    double target = Double.isInfinite(shift) && !Double.isNaN(origin) ? shift : origin + shift;
    return Words.compare(Type.DOUBLE, value, Double.doubleToRawLongBits(target));
  }

  private static long plusMonths(Type type, long word, long months) {
    long perDay = type.kind() == Kind.DATE ? 1 : MICROS_PER_DAY;
    long day = Math.floorDiv(word, perDay);
    long days = LocalDate.ofEpochDay(day).plusMonths(months).toEpochDay() - day;
    try {
      return Math.addExact(word, Math.multiplyExact(days, perDay));
    } catch (ArithmeticException beyondAllValues) {
      return months < 0 ? Long.MIN_VALUE : Long.MAX_VALUE;
    }
  }
}
