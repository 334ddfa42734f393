package dev.sluice.runtime.expr.cast;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.kernel.Exact;
import dev.sluice.runtime.expr.kernel.Micros;
import dev.sluice.runtime.vector.Type;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An interval as read from text such as {@code 1 year 2 mons} or {@code 3 days 04:05:06 ago}. */
record IntervalText(long months, long micros) {
  private static final String NUMBER = "\\d{1,20}(?:\\.\\d{1,20})?";
  private static final Pattern TERM =
      Pattern.compile(
          "\\G\\s*(?<sign>[+-]?)(?:(?<hours>\\d+):(?<minutes>[0-5]?\\d)(?::(?<seconds>"
              + NUMBER
              + "))?|(?<count>"
              + NUMBER
              + ")\\s*(?<unit>[a-z]+))");

  /** Fails with IllegalArgumentException or ArithmeticException. */
  static IntervalText parse(String text) {
    String lower = text.toLowerCase(Locale.ROOT);
    boolean ago = lower.endsWith(" ago");
    String terms = ago ? lower.substring(0, lower.length() - " ago".length()) : lower;
    Matcher term = TERM.matcher(terms);
    IntervalText sum = new IntervalText(0, 0);
    int end = 0;
    while (term.find()) {
      sum = sum.plus(read(term), term.group("sign").equals("-") == ago ? 1 : -1);
      end = term.end();
    }
    if (end == 0 || end < terms.length()) {
      throw new IllegalArgumentException(text);
    }
    return sum;
  }

  long word(Type type) {
    boolean inMonths = type.kind() == Type.Kind.INTERVAL_MONTHS;
    if ((inMonths ? micros : months) != 0) {
      throw new SluiceException(
          ErrorCode.INVALID_CAST,
          type + " cannot hold " + (inMonths ? "days or a time" : "years or months"));
    }
    return inMonths ? Exact.checked(type, months) : micros;
  }

  private static IntervalText read(Matcher term) {
    if (term.group("unit") == null) {
      String seconds = Objects.requireNonNullElse(term.group("seconds"), "0");
      return new IntervalText(0, times(term.group("hours"), Micros.HOUR))
          .plus(new IntervalText(0, times(term.group("minutes"), Micros.MINUTE)), 1)
          .plus(new IntervalText(0, times(seconds, Micros.SECOND)), 1);
    }
    DatePart unit = DatePart.find(term.group("unit"));
    if (unit == null || (unit.months() == 0 && unit.micros() == 0)) {
      throw new IllegalArgumentException(term.group());
    }
    String count = term.group("count");
    BigDecimal months = new BigDecimal(count).multiply(BigDecimal.valueOf(unit.months()));
    return new IntervalText(months.longValueExact(), times(count, unit.micros()));
  }

  private static long times(String number, long unit) {
    BigDecimal product = new BigDecimal(number).multiply(BigDecimal.valueOf(unit));
    return product.setScale(0, RoundingMode.HALF_UP).longValueExact();
  }

  private IntervalText plus(IntervalText other, int sign) {
    return new IntervalText(
        Math.addExact(months, sign * other.months), Math.addExact(micros, sign * other.micros));
  }
}
