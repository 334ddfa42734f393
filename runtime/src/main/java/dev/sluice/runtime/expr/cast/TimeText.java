package dev.sluice.runtime.expr.cast;

import dev.sluice.runtime.expr.kernel.Micros;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Values;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads dates and times that cannot be mistaken: the year comes first, or the month has its name.
 */
final class TimeText {
  private static final String DATE =
      "(?<year>\\d{4,7})(?<mark>[-/.])(?<month>\\d\\d?)\\k<mark>(?<day>\\d\\d?)";
  private static final String TIME =
      "(?<hour>\\d\\d?):(?<minute>\\d\\d?)(?::(?<second>\\d\\d?)(?<fraction>\\.\\d{1,30})?)?"
          + "(?: ?(?<half>[AaPp])[Mm]\\b)?"
          + " ?(?<zone>[+-]\\d\\d(?::?\\d\\d){0,2}|(?!BC)[A-Za-z][\\w/+-]*)?";
  private static final Pattern TIMESTAMP =
      Pattern.compile(DATE + "(?:[ Tt] *" + TIME + ")?(?<era> ?BC)?");
  private static final Pattern CLOCK =
      Pattern.compile("(?:" + DATE + "[ Tt] *)?" + TIME + "(?: ?BC)?");
  private static final Pattern COMPACT_DATE = Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d)");
  private static final List<Pattern> NAMED_MONTH =
      List.of(
          Pattern.compile("(?<day>\\d\\d?)[- ](?<month>[A-Za-z]{3,9})[-, ]+(?<year>\\d{4})"),
          Pattern.compile("(?<month>[A-Za-z]{3,9})[- ](?<day>\\d\\d?)[-, ]+(?<year>\\d{4})"));
  private static final Pattern YEAR_LAST = Pattern.compile("\\d\\d?[-/.]\\d\\d?[-/.]\\d{2,4}\\b.*");

  private TimeText() {}

  static long date(String text) {
    Matcher parts = timestampParts(text);
    clock(parts);
    return day(parts).toEpochDay();
  }

  static long time(String text) {
    long micros = clock(match(CLOCK, text));
    if (micros == Micros.DAY) {
      throw new IllegalArgumentException(text);
    }
    return micros;
  }

  /** Without {@code zoned}, an offset in the text is ignored, as in PostgreSQL. */
  static long timestamp(String text, boolean zoned) {
    Matcher parts = timestampParts(text);
    long local = Micros.timestamp(day(parts).toEpochDay(), clock(parts));
    String zone = parts.group("zone");
    if (zone == null) {
      return local;
    }
    LocalDateTime time = (LocalDateTime) Values.box(Type.TIMESTAMP, local);
    int offset = time.atZone(Zones.of(zone)).getOffset().getTotalSeconds();
    return zoned ? local - offset * Micros.SECOND : local;
  }

  /** What to add to the message about a text that could not be read. */
  static String advice(String text, Type type) {
    String function =
        switch (type.kind()) {
          case DATE -> "to_date";
          case TIMESTAMP, TIMESTAMP_TZ -> "to_timestamp";
          default -> null;
        };
    if (function == null) {
      return "";
    }
    if (TIMESTAMP.matcher(text).matches()) {
      return ": there is no such date or time";
    }
    String cause =
        YEAR_LAST.matcher(text).matches() ? ": the order of day and month is ambiguous" : "";
    return cause
        + ". To read another format, state it, as in "
        + function
        + "(x, 'DD/MM/YYYY') or read_csv(..., dateformat => '%d/%m/%Y')";
  }

  private static Matcher timestampParts(String text) {
    Matcher compact = COMPACT_DATE.matcher(text);
    if (compact.matches()) {
      return match(TIMESTAMP, compact.replaceFirst("$1-$2-$3"));
    }
    for (Pattern order : NAMED_MONTH) {
      Matcher named = order.matcher(text);
      if (named.lookingAt()) {
        return match(
            TIMESTAMP, named.replaceFirst("${year}-" + month(named.group("month")) + "-${day}"));
      }
    }
    return match(TIMESTAMP, text);
  }

  /** The month whose English name starts so, or 0. */
  private static int month(String name) {
    return Arrays.stream(Month.values())
        .filter(month -> month.name().startsWith(name.toUpperCase(Locale.ROOT)))
        .mapToInt(Month::getValue)
        .findFirst()
        .orElse(0);
  }

  private static Matcher match(Pattern pattern, String text) {
    Matcher matcher = pattern.matcher(text);
    if (!matcher.matches()) {
      throw new IllegalArgumentException(text);
    }
    return matcher;
  }

  private static LocalDate day(Matcher parts) {
    int year = number(parts, "year");
    return LocalDate.of(
        parts.group("era") == null ? year : 1 - year, number(parts, "month"), number(parts, "day"));
  }

  /** Microseconds since midnight, up to and including 24:00. */
  private static long clock(Matcher parts) {
    int hour = number(parts, "hour");
    int minute = number(parts, "minute");
    int second = number(parts, "second");
    String half = parts.group("half");
    if (half != null && hour <= 12) {
      hour = hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0);
    }
    long micros = hour * Micros.HOUR + minute * Micros.MINUTE + second * Micros.SECOND;
    String fraction = parts.group("fraction");
    if (fraction != null) {
      micros +=
          new BigDecimal(fraction).movePointRight(6).setScale(0, RoundingMode.HALF_UP).longValue();
    }
    if (minute > 59 || second > 59 || micros > Micros.DAY) {
      throw new IllegalArgumentException(parts.group());
    }
    return micros;
  }

  private static int number(Matcher parts, String name) {
    String digits = parts.group(name);
    return digits == null ? 0 : Integer.parseInt(digits);
  }
}
