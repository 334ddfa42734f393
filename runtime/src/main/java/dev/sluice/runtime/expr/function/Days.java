package dev.sluice.runtime.expr.function;

import dev.sluice.runtime.expr.cast.DatePart;
import java.time.LocalDate;
import java.time.temporal.IsoFields;

/** The Gregorian calendar, on days since 1970-01-01. Year 0 is 1 BC. */
final class Days {
  private static final int DAYS_IN_400_YEARS = 146_097;
  private static final int DAYS_IN_4_YEARS = 1_461;

  // Reciprocals, rounded up: the first scaled by 2^64 and the others by 2^32.
  private static final long PER_400_YEARS = Long.divideUnsigned(-1L, DAYS_IN_400_YEARS) + 1;
  private static final long PER_4_YEARS = (1L << 32) / DAYS_IN_4_YEARS + 1;
  private static final long PER_5_MONTHS = (1L << 32) / 153 + 1;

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
    long century = Math.multiplyHigh(quarters, PER_400_YEARS);
    long inCentury = (quarters - century * DAYS_IN_400_YEARS) | 3;
    long years = (inCentury * PER_4_YEARS) >> 32;
    long inYear = (inCentury - years * DAYS_IN_4_YEARS) >> 2;
    long fromMarch = ((5 * inYear + 2) * PER_5_MONTHS) >> 32;
    long nextYear = (9 - fromMarch) >>> 63;
    long year = 100 * century + years + nextYear - 400 * PERIODS;
    long month = fromMarch + 3 - 12 * nextYear;
    return year << 9 | month << 5 | (inYear - daysBefore(fromMarch) + 1);
  }

  /** The days from the first of March to the first of a later month. */
  private static long daysBefore(long fromMarch) {
    return (979 * fromMarch + 18) >> 5;
  }

  /** Months since January of year 0. */
  static long monthNumber(long day) {
    long parts = split(day);
    return 12 * (parts >> 9) + (parts >> 5 & 15) - 1;
  }

  static long firstOfMonth(long monthNumber) {
    long months = monthNumber - 2 + 12 * 400 * PERIODS;
    long years = months / 12;
    long leapDays = years / 4 - years / 100 + years / 400;
    long days = 365 * years + leapDays + daysBefore(months - 12 * years);
    return days + MARCH_OF_YEAR_0 - PERIODS * DAYS_IN_400_YEARS;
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

  private static long skipZero(long count) {
    return count + ((count - 1) >> 63);
  }
}
