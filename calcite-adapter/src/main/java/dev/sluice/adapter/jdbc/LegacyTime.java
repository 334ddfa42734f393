package dev.sluice.adapter.jdbc;

import java.sql.Timestamp;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.Locale;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;

/**
 * To and from the dates of java.sql. They count days by the Julian calendar before 1582, so they
 * show the same year, month and day as java.time only if converted field by field.
 */
final class LegacyTime {
  private static final int NANOS_PER_MILLI = 1_000_000;

  private LegacyTime() {}

  static ZoneId zone(@Nullable Calendar calendar) {
    return calendar == null ? ZoneId.systemDefault() : calendar.getTimeZone().toZoneId();
  }

  static long millis(LocalDateTime moment, ZoneId zone) {
    Calendar calendar = new GregorianCalendar(TimeZone.getTimeZone(zone), Locale.ROOT);
    int year = moment.getYear();
    calendar.set(Calendar.ERA, year > 0 ? GregorianCalendar.AD : GregorianCalendar.BC);
    calendar.set(
        year > 0 ? year : 1 - year,
        moment.getMonthValue() - 1,
        moment.getDayOfMonth(),
        moment.getHour(),
        moment.getMinute(),
        moment.getSecond());
    calendar.set(Calendar.MILLISECOND, moment.getNano() / NANOS_PER_MILLI);
    return calendar.getTimeInMillis();
  }

  static Timestamp timestamp(LocalDateTime moment, ZoneId zone) {
    Timestamp timestamp = new Timestamp(millis(moment, zone));
    timestamp.setNanos(moment.getNano());
    return timestamp;
  }

  static LocalDateTime moment(java.util.Date date, ZoneId zone) {
    Calendar calendar = new GregorianCalendar(TimeZone.getTimeZone(zone), Locale.ROOT);
    calendar.setTime(date);
    int year = calendar.get(Calendar.YEAR);
    return LocalDateTime.of(
        calendar.get(Calendar.ERA) == GregorianCalendar.AD ? year : 1 - year,
        calendar.get(Calendar.MONTH) + 1,
        calendar.get(Calendar.DAY_OF_MONTH),
        calendar.get(Calendar.HOUR_OF_DAY),
        calendar.get(Calendar.MINUTE),
        calendar.get(Calendar.SECOND),
        date instanceof Timestamp timestamp
            ? timestamp.getNanos()
            : calendar.get(Calendar.MILLISECOND) * NANOS_PER_MILLI);
  }
}
