package dev.sluice.formats.csv;

import java.time.DateTimeException;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.format.SignStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A stated format of dates or timestamps, in strftime's notation: {@code %d/%m/%Y %H:%M}. */
final class DatePattern {
  /** Two-digit years start here, as POSIX has it. */
  private static final int FIRST_SHORT_YEAR = 1969;

  private final String pattern;
  private final DateTimeFormatter formatter;

  DatePattern(String pattern) {
    if (!pattern.matches(".*%[Yy].*")
        || !pattern.matches(".*%[mbB].*")
        || !pattern.contains("%d")) {
      throw new IllegalArgumentException("give a day, a month and a year, as in '%d/%m/%Y'");
    }
    DateTimeFormatterBuilder builder = new DateTimeFormatterBuilder().parseCaseInsensitive();
    for (int i = 0; i < pattern.length(); i++) {
      if (pattern.charAt(i) == '%' && i + 1 < pattern.length()) {
        boolean adjoins = pattern.startsWith("%", i + 2) || (i > 1 && pattern.charAt(i - 2) == '%');
        append(builder, pattern.charAt(++i), adjoins ? 2 : 1);
      } else {
        builder.appendLiteral(pattern.charAt(i));
      }
    }
    if (pattern.contains("%I") != pattern.contains("%p")) {
      throw new IllegalArgumentException("%I and %p go together");
    }
    this.pattern = pattern;
    this.formatter = builder.toFormatter(Locale.ENGLISH).withResolverStyle(ResolverStyle.STRICT);
  }

  /** The date, and the time and offset if the pattern has them; null if the text does not fit. */
  @Nullable TemporalAccessor parse(String text) {
    try {
      return formatter.parse(text);
    } catch (DateTimeException e) {
      return null;
    }
  }

  @Override
  public String toString() {
    return pattern;
  }

  private static void append(DateTimeFormatterBuilder builder, char code, int minDigits) {
    Consumer<ChronoField> twoDigits =
        field -> builder.appendValue(field, minDigits, 2, SignStyle.NOT_NEGATIVE);
    switch (code) {
      case 'Y' -> builder.appendValue(ChronoField.YEAR, 4);
      case 'y' -> builder.appendValueReduced(ChronoField.YEAR, 2, 2, FIRST_SHORT_YEAR);
      case 'm' -> twoDigits.accept(ChronoField.MONTH_OF_YEAR);
      case 'd' -> twoDigits.accept(ChronoField.DAY_OF_MONTH);
      case 'H' -> twoDigits.accept(ChronoField.HOUR_OF_DAY);
      case 'I' -> twoDigits.accept(ChronoField.CLOCK_HOUR_OF_AMPM);
      case 'M' -> twoDigits.accept(ChronoField.MINUTE_OF_HOUR);
      case 'S' -> twoDigits.accept(ChronoField.SECOND_OF_MINUTE);
      case 'f' -> builder.appendFraction(ChronoField.NANO_OF_SECOND, 1, 9, false);
      case 'b' -> builder.appendPattern("MMM");
      case 'B' -> builder.appendPattern("MMMM");
      case 'a' -> builder.appendPattern("EEE");
      case 'A' -> builder.appendPattern("EEEE");
      case 'p' -> builder.appendPattern("a");
      case 'z' -> builder.appendPattern("[XXX][XX][X]");
      case '%' -> builder.appendLiteral('%');
      default -> throw new IllegalArgumentException("%" + code + " is not a known field");
    }
  }
}
