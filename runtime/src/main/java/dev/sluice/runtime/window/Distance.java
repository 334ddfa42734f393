package dev.sluice.runtime.window;

import dev.sluice.runtime.accumulator.Numbers;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Infinity;
import dev.sluice.runtime.vector.Interval;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Type.Kind;
import dev.sluice.runtime.vector.Words;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.LocalDate;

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
    if (type.isMoment() && !(offset instanceof Number) && Interval.of(offset).months() != 0) {
      Interval step = Interval.of(offset).times(sign);
      return (value, current) -> direction * compareShifted(type, value, current, step) >= least;
    }
    BigDecimal units = following ? inWords(type, offset) : inWords(type, offset).negate();
    BigInteger threshold =
        units
            .setScale(0, isEnd ? RoundingMode.FLOOR : RoundingMode.CEILING)
            .toBigInteger()
            .add(BigInteger.valueOf(least));
    return (value, current) -> {
      if (type.isMoment() && Infinity.sign(type, current) != 0) {
        return direction * Long.compare(value, current) >= least;
      }
      return descending
          ? exceeds(type, current, value, threshold)
          : exceeds(type, value, current, threshold);
    };
  }

  /** The offset in the units that the type's words count. */
  private static BigDecimal inWords(Type type, Object offset) {
    Kind kind = type.kind();
    if (offset instanceof Number
        && (type.isInteger() || kind == Kind.DECIMAL || kind == Kind.DATE)) {
      return new BigDecimal(offset.toString()).scaleByPowerOfTen(type.scale());
    }
    if (!(offset instanceof Number)
        && (type.isMoment() || type.isInterval() || kind == Kind.TIME)) {
      long days = kind == Kind.INTERVAL_MONTHS ? Interval.DAYS_PER_MONTH : 1;
      long unit = kind == Kind.DATE || kind == Kind.INTERVAL_MONTHS ? days * MICROS_PER_DAY : 1;
      return BigDecimal.valueOf(Interval.of(offset).length())
          .divide(BigDecimal.valueOf(unit), 20, RoundingMode.UP);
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

  private static int compareShifted(Type type, long value, long current, Interval step) {
    if (Infinity.sign(type, value) != 0 || Infinity.sign(type, current) != 0) {
      return Long.compare(value, current);
    }
    // In days and a time of day, which no step takes out of range.
    long perDay = type.kind() == Kind.DATE ? 1 : MICROS_PER_DAY;
    long time = Math.floorMod(current, perDay) + step.micros() % MICROS_PER_DAY;
    long day =
        LocalDate.ofEpochDay(Math.floorDiv(current, perDay)).plusMonths(step.months()).toEpochDay()
            + step.days()
            + step.micros() / MICROS_PER_DAY
            + Math.floorDiv(time, MICROS_PER_DAY);
    int order = Long.compare(Math.floorDiv(value, perDay), day);
    return order != 0
        ? order
        : Long.compare(Math.floorMod(value, perDay), Math.floorMod(time, MICROS_PER_DAY));
  }
}
