package dev.sluice.runtime.expr.function;

import dev.sluice.runtime.expr.cast.DatePart;
import dev.sluice.runtime.memory.Memory;
import java.time.LocalDate;
import java.time.temporal.IsoFields;

/** The Gregorian calendar, on days since 1970-01-01. Year 0 is 1 BC. */
final class Days {
  private static final int DAYS_IN_400_YEARS = 146_097;
  private static final int DAYS_IN_4_YEARS = 1_461;

  /** Enough periods of 400 years to make every date positive. */
  private static final long PERIODS = 15_000;

  private static final long MARCH_OF_YEAR_0 = -719_468;

  private Days() {}

  /**
   * The year, month and day as {@code year << 9 | month << 5 | day}, without a branch or a divide.
   * Years are counted from March, which puts the leap day last: every period then has parts of
   * equal length, but for a last one that is a day longer, and the months follow a line of slope
   * 30.6.
   */
  static long split(long day) {
    long quarters = 4 * (day - MARCH_OF_YEAR_0 + PERIODS * DAYS_IN_400_YEARS) + 3;
    long century = quarters / DAYS_IN_400_YEARS;
    int inCentury = (int) (quarters - century * DAYS_IN_400_YEARS) | 3;
    int inYear = inCentury % DAYS_IN_4_YEARS >> 2;
    int fromMarch = (5 * inYear + 2) / 153;
    int nextYear = (9 - fromMarch) >>> 31;
    long year = 100 * century + inCentury / DAYS_IN_4_YEARS + nextYear - 400 * PERIODS;
    int month = fromMarch + 3 - 12 * nextYear;
    return year << 9 | month << 5 | (inYear - (153 * fromMarch + 2) / 5 + 1);
  }

  /** Months since January of year 0. */
  static long monthNumber(long day) {
    long parts = split(day);
    return 12 * (parts >> 9) + (parts >> 5 & 15) - 1;
  }

  static long firstOfMonth(long monthNumber) {
    int year = Math.toIntExact(Math.floorDiv(monthNumber, 12));
    return LocalDate.of(year, Math.floorMod(monthNumber, 12) + 1, 1).toEpochDay();
  }

  /** From 1 for Monday to 7 for Sunday. */
  static int weekday(long day) {
    return Math.floorMod(day + 3, 7) + 1;
  }

  /** A field of a date. As in PostgreSQL, the year before 1 is -1. */
  static long field(DatePart part, long day) {
    long parts = split(day);
    long year = parts >> 9;
    return switch (part) {
      case MILLENNIUM -> skipZero(Math.floorDiv(year + 999, 1000));
      case CENTURY -> skipZero(Math.floorDiv(year + 99, 100));
      case DECADE -> Math.floorDiv(year, 10);
      case YEAR -> skipZero(year);
      case QUARTER -> ((parts >> 5 & 15) + 2) / 3;
      case MONTH -> parts >> 5 & 15;
      case DAY -> parts & 31;
      case WEEK -> LocalDate.ofEpochDay(day).get(IsoFields.WEEK_OF_WEEK_BASED_YEAR);
      case ISOYEAR -> skipZero(LocalDate.ofEpochDay(day).get(IsoFields.WEEK_BASED_YEAR));
      case DOW -> weekday(day) % 7;
      case ISODOW -> weekday(day);
      case DOY -> LocalDate.ofEpochDay(day).getDayOfYear();
      default -> throw new IllegalArgumentException(part + " is not a field of a date");
    };
  }

  /** Years are the field most asked for, so they have a loop of their own. */
  static void years(long from, long to, int rows) {
    for (int row = 0; row < rows; row++) {
      Memory.putWord(to, row, skipZero(split(Memory.getWord(from, row)) >> 9));
    }
  }

  private static long skipZero(long count) {
    return count + ((count - 1) >> 63);
  }
}
