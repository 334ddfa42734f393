package dev.sluice.runtime.expr.format;

import dev.sluice.runtime.expr.cast.TextParser;
import dev.sluice.runtime.expr.cast.Zones;
import dev.sluice.runtime.expr.kernel.Exact;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.IsoFields;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads one text by the items of a {@link TimeFormat}. As in PostgreSQL, any separator stands for
 * any other, numbers need no leading zeros, and what is left out is the least it can be.
 */
final class TimeReader {
  /** A year of two digits is the one nearest to 2020. */
  private static final int FIRST_SHORT_YEAR = 1970;

  private static final Pattern ZONE =
      Pattern.compile(
          "[+-]\\d\\d(:?\\d\\d){0,2}|[A-Za-z]\\w*(/[\\w+-]+){0,2}([+-]\\d\\d?(:?\\d\\d)?)?");

  private static final Pattern OFFSET_HOURS = Pattern.compile("[+-]\\d\\d?");

  private final String text;
  private final Map<TimeField, Integer> found = new EnumMap<>(TimeField.class);
  private int at;
  private String zone = "Z";

  TimeReader(String text) {
    this.text = text;
  }

  /**
   * Fails with a DateTimeException that says what is wrong.
   *
   * @param ignoresTail whether more may follow after a space or a T, as a time does after a date
   */
  OffsetDateTime read(List<TimeFormat.Item> items, boolean ignoresTail) {
    for (TimeFormat.Item item : items) {
      TimeField field = item.field();
      if (field == null) {
        skipLiteral(item.text().charAt(0));
      } else if (field.inUtc() != null && field != TimeField.OFFSET_MINUTES) {
        readZone(field);
      } else if (at < text.length() || field.source.isDateBased()) {
        while (text.startsWith(" ", at)) {
          at++;
        }
        found.put(field, field.words().isEmpty() ? number(field) : word(field));
      }
    }
    boolean tail = ignoresTail && (text.startsWith(" ", at) || text.startsWith("T", at));
    if (at < text.length() && !tail) {
      throw new DateTimeException(TextParser.quote(text.substring(at)) + " is left over");
    }
    OffsetDateTime moment =
        date().atTime(time()).atZone(Zones.of(zone)).withLaterOffsetAtOverlap().toOffsetDateTime();
    int minutes = get(TimeField.OFFSET_MINUTES, 0) * (zone.startsWith("-") ? -1 : 1);
    return moment.withOffsetSameLocal(
        ZoneOffset.ofTotalSeconds(moment.getOffset().getTotalSeconds() + 60 * minutes));
  }

  /** An offset such as +01, +0100 or +01:00, or a name. It may be left out at the end. */
  private void readZone(TimeField field) {
    if (at == text.length()) {
      return;
    }
    if (at > 0 && isDigit(text.charAt(at)) && "+-".indexOf(text.charAt(at - 1)) >= 0) {
      at--; // The sign was taken for a separator.
    }
    while (text.startsWith(" ", at)) {
      at++;
    }
    Matcher match =
        (field == TimeField.OFFSET_HOURS ? OFFSET_HOURS : ZONE)
            .matcher(text)
            .region(at, text.length());
    if (!match.lookingAt()) {
      throw missing(field);
    }
    zone = match.group();
    at = match.end();
  }

  private void skipLiteral(char expected) {
    if (at < text.length()) {
      char c = text.charAt(at);
      boolean separators = !Character.isLetterOrDigit(c) && !Character.isLetterOrDigit(expected);
      at += c == expected || separators ? 1 : 0;
    }
  }

  private int number(TimeField field) {
    int start = at;
    int value = 0;
    for (; at < Math.min(text.length(), start + field.width) && isDigit(text.charAt(at)); at++) {
      value = 10 * value + text.charAt(at) - '0';
    }
    if (at == start) {
      throw missing(field);
    }
    return field.isFraction() ? value * (int) Exact.powerOfTen(6 - (at - start)) : value;
  }

  private int word(TimeField field) {
    for (int i = 0; i < field.words().size(); i++) {
      String word = field.word(i);
      if (text.regionMatches(true, at, word, 0, word.length())) {
        at += word.length();
        return i;
      }
    }
    throw missing(field);
  }

  private LocalDate date() {
    int shortYear =
        FIRST_SHORT_YEAR + Math.floorMod(get(TimeField.SHORT_YEAR, 0) - FIRST_SHORT_YEAR, 100);
    int year = get(TimeField.YEAR, found.containsKey(TimeField.SHORT_YEAR) ? shortYear : 1);
    if (found.containsKey(TimeField.DAY_OF_YEAR)) {
      return LocalDate.ofYearDay(year, get(TimeField.DAY_OF_YEAR, 1));
    }
    if (found.containsKey(TimeField.ISO_WEEK) || found.containsKey(TimeField.ISO_YEAR)) {
      return LocalDate.of(get(TimeField.ISO_YEAR, year), 1, 4)
          .with(IsoFields.WEEK_OF_WEEK_BASED_YEAR, get(TimeField.ISO_WEEK, 1))
          .with(ChronoField.DAY_OF_WEEK, get(TimeField.SUNDAY_AS_7, 1));
    }
    int named = get(TimeField.MONTH_NAME, get(TimeField.SHORT_MONTH_NAME, 0)) + 1;
    int weeks = get(TimeField.WEEK_OF_YEAR, get(TimeField.WEEK_OF_MONTH, 1)) - 1;
    return LocalDate.of(year, get(TimeField.MONTH, named), get(TimeField.DAY, 1))
        .plusWeeks(found.containsKey(TimeField.DAY) ? 0 : weeks);
  }

  private LocalTime time() {
    int clockHour = get(TimeField.CLOCK_HOUR, 12);
    if (clockHour < 1 || clockHour > 12) {
      throw new DateTimeException("the hour " + clockHour + " needs the 24-hour clock");
    }
    int hour = get(TimeField.HOUR, clockHour % 12 + 12 * get(TimeField.HALF_OF_DAY, 0));
    int micros = get(TimeField.MILLISECOND, 0) + get(TimeField.MICROSECOND, 0);
    return LocalTime.of(hour, get(TimeField.MINUTE, 0), get(TimeField.SECOND, 0), 1000 * micros);
  }

  private int get(TimeField field, int otherwise) {
    return found.getOrDefault(field, otherwise);
  }

  private DateTimeException missing(TimeField field) {
    String name = field.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    return new DateTimeException("expected the " + name + " at character " + (at + 1));
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }
}
