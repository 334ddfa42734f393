package dev.sluice.adapter.jdbc;

import dev.sluice.runtime.vector.Infinity;
import dev.sluice.runtime.vector.Type;
import java.sql.Date;
import java.sql.Timestamp;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import org.jspecify.annotations.Nullable;

/**
 * Infinite dates and timestamps in JDBC's classes, as PostgreSQL's driver has them: the MAX and MIN
 * of java.time, and for java.sql two counts of milliseconds near the limits.
 */
final class InfiniteDates {
  private static final long POSITIVE_MILLIS = 9_223_372_036_825_200_000L;
  private static final long NEGATIVE_MILLIS = -9_223_372_036_832_400_000L;

  private InfiniteDates() {}

  /** The infinity of this sign in a class, if that has one. */
  static @Nullable Object as(Class<?> target, int sign) {
    long millis = sign > 0 ? POSITIVE_MILLIS : NEGATIVE_MILLIS;
    return switch (target.getName()) {
      case "java.lang.String" -> Infinity.text(sign);
      case "java.time.LocalDate" -> Infinity.value(Type.DATE, sign);
      case "java.time.LocalDateTime" -> Infinity.value(Type.TIMESTAMP, sign);
      case "java.time.Instant" -> Infinity.value(Type.TIMESTAMP_TZ, sign);
      case "java.time.OffsetDateTime" -> withOffset(sign);
      case "java.time.ZonedDateTime" -> withOffset(sign).toZonedDateTime();
      case "java.sql.Date" -> new Date(millis);
      case "java.sql.Timestamp", "java.util.Date" -> new Timestamp(millis);
      default -> null;
    };
  }

  /** The engine's object for an application's, if that is infinite and of another class. */
  static @Nullable Object inEngine(@Nullable Object value) {
    if (value instanceof java.util.Date date
        && (date.getTime() >= POSITIVE_MILLIS || date.getTime() <= NEGATIVE_MILLIS)) {
      return Infinity.value(
          date instanceof Date ? Type.DATE : Type.TIMESTAMP, Long.signum(date.getTime()));
    }
    Object time = value instanceof ZonedDateTime zoned ? zoned.toOffsetDateTime() : value;
    int sign = time instanceof OffsetDateTime offset ? Infinity.sign(offset.toLocalDate()) : 0;
    return sign == 0 ? null : Infinity.value(Type.TIMESTAMP_TZ, sign);
  }

  private static OffsetDateTime withOffset(int sign) {
    return sign > 0 ? OffsetDateTime.MAX : OffsetDateTime.MIN;
  }
}
