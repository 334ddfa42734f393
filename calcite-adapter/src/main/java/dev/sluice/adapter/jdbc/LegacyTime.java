package dev.sluice.adapter.jdbc;

import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.Locale;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;

/**
 * To and from the dates of java.sql. They count days by the Julian calendar before 1582, so they
 * show the same year, month and day as java.time only if converted field by field. Their zones stay
 * {@link TimeZone}s, since one with rules of its own has no ZoneId.
 */
final class LegacyTime {
  private static final int NANOS_PER_MILLI = 1_000_000;

  private LegacyTime() {}

  static TimeZone zone(@Nullable Calendar calendar) {
    return calendar == null ? TimeZone.getDefault() : calendar.getTimeZone();
  }

  static long millis(LocalDateTime moment, TimeZone zone) {
    return millis(moment, new GregorianCalendar(zone, Locale.ROOT));
  }

  static Timestamp timestamp(LocalDateTime moment, TimeZone zone) {
    Timestamp timestamp = new Timestamp(millis(moment, zone));
    timestamp.setNanos(moment.getNano());
    return timestamp;
  }

  /** When the zone's clock shows this. */
  static Instant instant(LocalDateTime moment, TimeZone zone) {
    GregorianCalendar calendar = new GregorianCalendar(zone, Locale.ROOT);
    calendar.setGregorianChange(new Date(Long.MIN_VALUE));
    return Instant.ofEpochMilli(millis(moment, calendar))
        .plusNanos(moment.getNano() % NANOS_PER_MILLI);
  }

  /** What the zone's clock shows then. */
  static LocalDateTime moment(Instant instant, TimeZone zone) {
    return LocalDateTime.ofInstant(
        instant.plusMillis(zone.getOffset(instant.toEpochMilli())), ZoneOffset.UTC);
  }

  static LocalDateTime moment(Date date, TimeZone zone) {
    Calendar calendar = new GregorianCalendar(zone, Locale.ROOT);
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

  private static long millis(LocalDateTime moment, Calendar calendar) {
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
}
