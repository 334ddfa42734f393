package dev.sluice.runtime.vector;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.Memory;
import java.time.Duration;
import java.time.Period;
import java.time.temporal.TemporalAmount;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An interval in PostgreSQL's three fields, none of which carries into another: 36 hours stay 36
 * hours. Intervals are compared by their <em>length</em>, at 30 days a month and 24 hours a day.
 *
 * <p>Two types need only a word: whole months, and a length whose whole days count as days, which
 * is what the difference of two timestamps is. The other two always lie in a {@link Heap}, as the
 * length, laid out like a large decimal, and a trailer of the months and days. So they hash, sort
 * and join as numbers do.
 */
public record Interval(int months, int days, long micros) {
  public static final Interval ZERO = new Interval(0, 0, 0);
  public static final int DAYS_PER_MONTH = 30;

  /** The size of an interval in a heap. */
  private static final int BYTES = 24;

  private static final long DAY = 86_400_000_000L;

  /** Fails if a field is out of range. */
  public static Interval of(long months, long days, long micros) {
    if (months != (int) months || days != (int) days) {
      throw outOfRange();
    }
    return new Interval((int) months, (int) days, micros);
  }

  /** The fields of a word of any type of interval. That of a NULL gives {@link #ZERO}. */
  public static Interval of(Type type, long word) {
    if (!type.usesHeap() || word == 0) {
      return type.kind() == Type.Kind.INTERVAL_MONTHS
          ? new Interval((int) word, 0, 0)
          : new Interval(0, (int) (word / DAY), word % DAY);
    }
    int months = Memory.getInt(Heap.address(word) + 16);
    int days = Memory.getInt(Heap.address(word) + 20);
    return new Interval(months, days, Decimals.low(word) - wholeDays(months, days) * DAY);
  }

  /** The fields of a Period, a Duration or an Interval. */
  public static Interval of(Object value) {
    if (value instanceof Period period) {
      return of(period.toTotalMonths(), period.getDays(), 0);
    }
    if (value instanceof Duration time) {
      Duration size = time.abs();
      int sign = time.isNegative() ? -1 : 1;
      return of(0, sign * size.toDays(), sign * (size.minusDays(size.toDays()).toNanos() / 1000));
    }
    return (Interval) value;
  }

  /** The values of a column that are not NULL. */
  public static Stream<Interval> values(Vector column, int rows) {
    return IntStream.range(0, rows)
        .filter(row -> !column.isNull(row))
        .mapToObj(row -> of(column.type(), column.get(row)));
  }

  public static SluiceException outOfRange() {
    return new SluiceException(ErrorCode.OVERFLOW, "The interval is out of range");
  }

  /** The simplest type that keeps all three fields as they are. */
  public Type narrowestType() {
    if (months != 0) {
      return isWholeMonths() ? Type.INTERVAL_MONTHS : Type.INTERVAL;
    }
    boolean justified =
        micros / DAY == 0
            && Long.signum(micros) * days >= 0
            && Math.abs((long) days) < Long.MAX_VALUE / DAY;
    return justified ? Type.INTERVAL_MICROS : Type.INTERVAL_DAY_TIME;
  }

  public boolean isWholeMonths() {
    return days == 0 && micros == 0;
  }

  /** Whether a type has a value that equals this one without turning months into days. */
  public boolean fits(Type type) {
    return switch (type.kind()) {
      case INTERVAL -> true;
      case INTERVAL_MONTHS -> isWholeMonths();
      default -> months == 0;
    };
  }

  /** The word; fails unless this {@link #fits} the type. */
  public long word(Type type, Heap heap) {
    if (!fits(type)) {
      String excess = type.equals(Type.INTERVAL_MONTHS) ? "days or time" : "months";
      throw new SluiceException(
          ErrorCode.INVALID_CAST, "%s cannot hold the %s in '%s'".formatted(type, excess, this));
    }
    if (!type.usesHeap()) {
      return type.kind() == Type.Kind.INTERVAL_MONTHS ? months : length();
    }
    long address = heap.begin(BYTES);
    Memory.putLong(address, wholeDays(months, days) * DAY + micros);
    Memory.putLong(address + 8, highLength());
    Memory.putLong(address + 16, (long) days << 32 | Integer.toUnsignedLong(months));
    return heap.commitWithTrailer(BYTES);
  }

  /** In microseconds; fails beyond 292,000 years. */
  public long length() {
    long length = wholeDays(months, days) * DAY + micros;
    if (highLength() != length >> 63) {
      throw outOfRange();
    }
    return length;
  }

  /** The sign of the length. */
  public int signum() {
    long high = highLength();
    return high != 0 ? Long.signum(high) : wholeDays(months, days) * DAY + micros == 0 ? 0 : 1;
  }

  public Interval plus(Interval other) {
    long sum = micros + other.micros;
    if (((micros ^ sum) & (other.micros ^ sum)) < 0) {
      throw outOfRange();
    }
    return of((long) months + other.months, (long) days + other.days, sum);
  }

  public Interval times(long factor) {
    try {
      return of(
          Math.multiplyExact(factor, months),
          Math.multiplyExact(factor, days),
          Math.multiplyExact(factor, micros));
    } catch (ArithmeticException e) {
      throw outOfRange();
    }
  }

  /**
   * Multiplies and divides each field, as PostgreSQL does. A fraction of a month goes on to the
   * days and one of a day to the time, so half of 1 month 1 day is 15 days 12:00.
   */
  public Interval scaled(double times, double over) {
    double exactMonths = months * times / over;
    double exactDays = days * times / over;
    double daysOfMonths = toMillionths(exactMonths % 1 * DAYS_PER_MONTH);
    double seconds = toMillionths((exactDays % 1 + daysOfMonths % 1) * 86_400);
    double time = Math.rint((double) micros * times / over + seconds % 86_400 * 1e6);
    if (!(Math.abs(time) < 0x1p63) || Math.abs(exactDays) > 0x1p32) {
      throw outOfRange();
    }
    long allDays = (long) exactDays + (long) daysOfMonths + (long) (seconds / 86_400);
    return of((long) exactMonths, allDays, (long) time);
  }

  /** As java.time has it: a Duration if there are no months, a Period if there is no time. */
  public @Nullable TemporalAmount toAmount() {
    if (months == 0) {
      return Duration.ofDays(days)
          .plusSeconds(micros / 1_000_000)
          .plusNanos(micros % 1_000_000 * 1000);
    }
    return micros == 0 ? Period.of(months / 12, months % 12, days) : null;
  }

  /** As PostgreSQL spells it, such as {@code -1 years -2 mons +3 days 36:00:00.5}. */
  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(" ");
    long[] counts = {months / 12, months % 12, days};
    String[] units = {" year", " mon", " day"};
    String plus = "";
    for (int i = 0; i < counts.length; i++) {
      if (counts[i] != 0) {
        text.add((counts[i] > 0 ? plus : "") + counts[i] + units[i] + (counts[i] == 1 ? "" : "s"));
        plus = counts[i] < 0 ? "+" : "";
      }
    }
    if (micros != 0 || text.length() == 0) {
      text.add((micros < 0 ? "-" : plus) + clock(micros));
    }
    return text.toString();
  }

  /** The hours, minutes and seconds in some microseconds, without their sign. */
  public static String clock(long micros) {
    long seconds = Math.abs(micros / 1_000_000);
    StringBuilder text = new StringBuilder();
    for (long count : new long[] {seconds / 3600, seconds / 60 % 60, seconds % 60}) {
      text.append(text.isEmpty() ? "" : ":").append(count < 10 ? "0" : "").append(count);
    }
    long fraction = Math.abs(micros % 1_000_000);
    text.append(fraction == 0 ? "" : ".");
    for (long unit = 100_000; fraction != 0; fraction %= unit, unit /= 10) {
      text.append(fraction / unit);
    }
    return text.toString();
  }

  /** The upper half of the length, which takes 128 bits. */
  private long highLength() {
    long whole = wholeDays(months, days);
    long carry = Long.compareUnsigned(whole * DAY + micros, micros) < 0 ? 1 : 0;
    return Math.multiplyHigh(whole, DAY) + (micros >> 63) + carry;
  }

  private static long wholeDays(long months, long days) {
    return months * DAYS_PER_MONTH + days;
  }

  private static double toMillionths(double value) {
    return Math.rint(value * 1e6) / 1e6;
  }
}
