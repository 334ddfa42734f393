package dev.sluice.runtime.expr.format;

import java.time.LocalDateTime;
import java.time.temporal.ChronoField;
import java.time.temporal.IsoFields;
import java.time.temporal.TemporalField;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A place in a {@link TimeFormat}, with its symbols in to_char's notation and in strftime's. */
enum TimeField {
  // Where one symbol starts with another, the longer comes first.
  YEAR("YYYY", "Y", ChronoField.YEAR_OF_ERA, 4),
  SHORT_YEAR("YY", "y", ChronoField.YEAR_OF_ERA, 2),
  ISO_YEAR("IYYY", "G", IsoFields.WEEK_BASED_YEAR, 4),
  QUARTER("Q", "", IsoFields.QUARTER_OF_YEAR, 1),
  MONTH_NAME("MONTH", "B", ChronoField.MONTH_OF_YEAR, 9),
  SHORT_MONTH_NAME("MON", "bh", ChronoField.MONTH_OF_YEAR, 3),
  MONTH("MM", "m", ChronoField.MONTH_OF_YEAR, 2),
  ISO_WEEK("IW", "V", IsoFields.WEEK_OF_WEEK_BASED_YEAR, 2),
  WEEK_OF_YEAR("WW", "", ChronoField.ALIGNED_WEEK_OF_YEAR, 2),
  WEEK_OF_MONTH("W", "", ChronoField.ALIGNED_WEEK_OF_MONTH, 1),
  DAY_NAME("DAY", "A", ChronoField.DAY_OF_WEEK, 9),
  SHORT_DAY_NAME("DY", "a", ChronoField.DAY_OF_WEEK, 3),
  DAY_OF_YEAR("DDD", "j", ChronoField.DAY_OF_YEAR, 3),
  DAY("DD", "d", ChronoField.DAY_OF_MONTH, 2),
  SUNDAY_AS_1("D", "", ChronoField.DAY_OF_WEEK, 1),
  SUNDAY_AS_0("", "w", ChronoField.DAY_OF_WEEK, 1),
  SUNDAY_AS_7("ID", "u", ChronoField.DAY_OF_WEEK, 1),
  HOUR("HH24", "H", ChronoField.HOUR_OF_DAY, 2),
  CLOCK_HOUR("HH12 HH", "I", ChronoField.CLOCK_HOUR_OF_AMPM, 2),
  HALF_OF_DAY("AM PM", "p", ChronoField.AMPM_OF_DAY, 2),
  MINUTE("MI", "M", ChronoField.MINUTE_OF_HOUR, 2),
  SECOND("SS", "S", ChronoField.SECOND_OF_MINUTE, 2),
  MILLISECOND("MS FF3", "g", ChronoField.MILLI_OF_SECOND, 3),
  MICROSECOND("US FF6", "f", ChronoField.MICRO_OF_SECOND, 6),
  OFFSET_MINUTES("TZM", "", ChronoField.OFFSET_SECONDS, 2),
  OFFSET_HOURS("TZH", "", ChronoField.OFFSET_SECONDS, 3),
  OFFSET("OF", "z", ChronoField.OFFSET_SECONDS, 3),
  ZONE("TZ", "Z", ChronoField.OFFSET_SECONDS, 3);

  private static final List<String> MONTHS =
      List.of(
          "January",
          "February",
          "March",
          "April",
          "May",
          "June",
          "July",
          "August",
          "September",
          "October",
          "November",
          "December");
  private static final List<String> DAYS =
      List.of("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday");

  final String symbols;
  final String letters;
  final int width;

  @SuppressWarnings("ImmutableEnumChecker") // All the fields that are used here are enums.
  final TemporalField source;

  TimeField(String symbols, String letters, TemporalField source, int width) {
    this.symbols = symbols;
    this.letters = letters;
    this.source = source;
    this.width = width;
  }

  /** The words that stand for this field's values, from the least on; none if it is a number. */
  List<String> words() {
    return switch (this) {
      case MONTH_NAME, SHORT_MONTH_NAME -> MONTHS;
      case DAY_NAME, SHORT_DAY_NAME -> DAYS;
      case HALF_OF_DAY -> List.of("AM", "PM");
      default -> List.of();
    };
  }

  /** One of the {@link #words}, cut to this field's width. */
  String word(int index) {
    String word = words().get(index);
    return word.substring(0, Math.min(width, word.length()));
  }

  /** The number to print, or the index of the word. */
  int of(LocalDateTime time) {
    int value = time.get(source);
    return switch (this) {
      case SHORT_YEAR -> value % 100;
      case ISO_YEAR -> value > 0 ? value : 1 - value;
      case SUNDAY_AS_0 -> value % 7;
      case SUNDAY_AS_1 -> value % 7 + 1;
      case MONTH_NAME, SHORT_MONTH_NAME, DAY_NAME, SHORT_DAY_NAME -> value - 1;
      default -> value;
    };
  }

  /** For a field of the time zone, what it is in UTC, in which all times are written. */
  @Nullable String inUtc() {
    return switch (this) {
      case OFFSET_MINUTES -> "00";
      case OFFSET_HOURS, OFFSET -> "+00";
      case ZONE -> "UTC";
      default -> null;
    };
  }

  boolean isFraction() {
    return this == MILLISECOND || this == MICROSECOND;
  }
}
