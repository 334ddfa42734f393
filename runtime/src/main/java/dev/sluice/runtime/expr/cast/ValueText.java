package dev.sluice.runtime.expr.cast;

import dev.sluice.runtime.vector.Infinity;
import dev.sluice.runtime.vector.Interval;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Values;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Period;
import java.time.ZoneOffset;
import java.util.HexFormat;

/** Spells values as PostgreSQL does, with its time zone set to UTC. */
public final class ValueText {
  private static final int DOUBLE_DIGITS = 15;
  private static final int REAL_DIGITS = 6;

  private ValueText() {}

  /** The text of a word that is not NULL. */
  public static String of(Type type, long word) {
    return of(Values.box(type, word));
  }

  /** The text of a value of one of the classes that {@link Values} names. */
  public static String of(Object value) {
    if (value instanceof Double || value instanceof Float) {
      return floating((Number) value);
    } else if (value instanceof BigDecimal decimal) {
      return decimal.toPlainString();
    } else if (value instanceof byte[] bytes) {
      return "\\x" + HexFormat.of().formatHex(bytes);
    } else if (Infinity.sign(value) != 0) {
      return Infinity.text(Infinity.sign(value));
    } else if (value instanceof LocalDate date) {
      return date(date) + era(date);
    } else if (value instanceof LocalTime time) {
      return Interval.clock(time.toNanoOfDay() / 1000);
    } else if (value instanceof LocalDateTime timestamp) {
      return timestamp(timestamp, "");
    } else if (value instanceof Instant instant) {
      return timestamp(LocalDateTime.ofInstant(instant, ZoneOffset.UTC), "+00");
    } else if (value instanceof Period || value instanceof Duration) {
      return Interval.of(value).toString();
    }
    return value.toString();
  }

  private static String floating(Number number) {
    double value = number.doubleValue();
    if (!Double.isFinite(value)) {
      return number.toString();
    }
    if (value == 0) {
      return 1 / value < 0 ? "-0" : "0";
    }
    BigDecimal digits = shortest(number);
    int exponent = digits.precision() - digits.scale() - 1;
    if (exponent >= -4 && exponent < (number instanceof Float ? REAL_DIGITS : DOUBLE_DIGITS)) {
      return digits.toPlainString();
    }
    String mantissa = digits.scaleByPowerOfTen(-exponent).toPlainString();
    return mantissa + (exponent < 0 ? "e-" : "e+") + padded(Math.abs(exponent), 2);
  }

  /** The fewest digits that read back as this finite number. Java 17 sometimes prints more. */
  static BigDecimal shortest(Number number) {
    boolean real = number instanceof Float;
    BigDecimal digits = new BigDecimal(number.toString()).stripTrailingZeros();
    boolean subnormal =
        Math.abs(number.doubleValue()) < (real ? Float.MIN_NORMAL : Double.MIN_NORMAL);
    while (digits.precision() > (subnormal ? 1 : real ? REAL_DIGITS : DOUBLE_DIGITS)) {
      BigDecimal fewer = digits.setScale(digits.scale() - 1, RoundingMode.HALF_EVEN);
      if (!readsAs(fewer, number)) {
        // A last 5 is itself rounded, so the number may lie on its other side.
        BigDecimal mirrored = digits.add(digits).subtract(fewer).stripTrailingZeros();
        if (mirrored.scale() >= digits.scale() || !readsAs(mirrored, number)) {
          break;
        }
        fewer = mirrored;
      }
      digits = fewer.stripTrailingZeros();
    }
    return digits;
  }

  private static boolean readsAs(BigDecimal digits, Number number) {
    return number instanceof Float
        ? digits.floatValue() == number.floatValue()
        : digits.doubleValue() == number.doubleValue();
  }

  private static String timestamp(LocalDateTime timestamp, String zone) {
    LocalDate date = timestamp.toLocalDate();
    return date(date) + " " + of(timestamp.toLocalTime()) + zone + era(date);
  }

  private static String date(LocalDate date) {
    int year = date.getYear() > 0 ? date.getYear() : 1 - date.getYear();
    return padded(year, 4)
        + "-"
        + padded(date.getMonthValue(), 2)
        + "-"
        + padded(date.getDayOfMonth(), 2);
  }

  private static String era(LocalDate date) {
    return date.getYear() > 0 ? "" : " BC";
  }

  private static String padded(long number, int width) {
    String digits = Long.toString(number);
    return "0".repeat(Math.max(0, width - digits.length())) + digits;
  }
}
