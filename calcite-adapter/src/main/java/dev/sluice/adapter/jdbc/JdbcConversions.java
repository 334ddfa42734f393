package dev.sluice.adapter.jdbc;

import dev.sluice.adapter.client.SqlErrors;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.expr.cast.ValueText;
import dev.sluice.runtime.vector.Infinity;
import dev.sluice.runtime.vector.Interval;
import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.sql.Date;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Period;
import java.time.ZoneOffset;
import java.util.Calendar;
import java.util.Locale;
import java.util.TimeZone;
import java.util.UUID;
import java.util.regex.Pattern;
import javax.sql.rowset.serial.SerialBlob;
import javax.sql.rowset.serial.SerialClob;
import org.jspecify.annotations.Nullable;

/** JDBC's conversions from a value, in the class that {@link Values} names, to another class. */
final class JdbcConversions {
  /** Longer than any number that the engine holds; guards against text such as 1e999999999. */
  private static final int MAX_SCALE = 1100;

  private static final Pattern OFFSET = Pattern.compile(":[\\d.]+[Z+-]");

  private JdbcConversions() {}

  /** Converts a value; {@code zone} is the clock of a date or time that has none of its own. */
  static <T> T to(Class<T> target, Object value, TimeZone zone) throws SQLException {
    try {
      Object converted = target.isInstance(value) ? value : convert(target, value, zone);
      if (converted != null) {
        @SuppressWarnings("unchecked") // Class.cast would refuse a box for a primitive class.
        T result = (T) converted;
        return result;
      }
    } catch (ArithmeticException e) {
      throw SqlErrors.of(
          ErrorCode.OVERFLOW,
          ValueText.of(value) + " is out of range for " + target.getSimpleName());
    } catch (IllegalArgumentException | DateTimeException e) {
      throw cannotConvert(value, target);
    }
    throw cannotConvert(value, target);
  }

  static <T> T to(Class<T> target, Object value) throws SQLException {
    return to(target, value, TimeZone.getDefault());
  }

  private static SQLException cannotConvert(Object value, Class<?> target) {
    return SqlErrors.of(
        ErrorCode.INVALID_CAST,
        "Cannot convert '" + ValueText.of(value) + "' to " + target.getName());
  }

  private static @Nullable Object convert(Class<?> target, Object value, TimeZone zone)
      throws SQLException {
    if (Infinity.sign(value) != 0) {
      return InfiniteDates.as(target, Infinity.sign(value));
    }
    return switch (target.getName()) {
      case "java.lang.String" -> ValueText.of(value);
      case "boolean", "java.lang.Boolean" -> truth(value);
      case "byte", "java.lang.Byte" -> whole(value).byteValueExact();
      case "short", "java.lang.Short" -> whole(value).shortValueExact();
      case "int", "java.lang.Integer" -> whole(value).intValueExact();
      case "long", "java.lang.Long" -> whole(value).longValueExact();
      case "float", "java.lang.Float" -> single(floating(value));
      case "double", "java.lang.Double" -> floating(value);
      case "java.math.BigInteger" -> whole(value);
      case "java.math.BigDecimal" -> decimal(value);
      case "[B" -> value instanceof String text ? text.getBytes(StandardCharsets.UTF_8) : null;
      case "java.io.InputStream" -> new ByteArrayInputStream(to(byte[].class, value));
      case "java.sql.Blob" -> new SerialBlob(to(byte[].class, value));
      case "java.io.Reader" -> new StringReader(ValueText.of(value));
      case "java.sql.Clob" -> new SerialClob(ValueText.of(value).toCharArray());
      case "java.util.UUID" -> UUID.fromString(text(value));
      case "java.time.LocalDate" -> moment(value, zone).toLocalDate();
      case "java.time.LocalTime" -> time(value, zone);
      case "java.time.LocalDateTime" -> moment(value, zone);
      case "java.time.Instant" -> instant(value, zone);
      case "java.time.OffsetDateTime" -> instant(value, zone).atOffset(ZoneOffset.UTC);
      case "java.time.ZonedDateTime" -> instant(value, zone).atZone(ZoneOffset.UTC);
      case "java.time.Duration" -> duration(value);
      case "java.time.Period" -> period(value);
      case "java.util.Calendar" ->
          new Calendar.Builder()
              .setTimeZone(zone)
              .setInstant(to(Timestamp.class, value, zone))
              .build();
      case "java.sql.Date" ->
          new Date(LegacyTime.millis(moment(value, zone).toLocalDate().atStartOfDay(), zone));
      case "java.sql.Time" ->
          new Time(LegacyTime.millis(time(value, zone).atDate(LocalDate.EPOCH), zone));
      case "java.sql.Timestamp", "java.util.Date" ->
          hasOffset(value)
              ? Timestamp.from(instant(value, zone))
              : LegacyTime.timestamp(moment(value, zone), zone);
      default -> null;
    };
  }

  private static @Nullable Object duration(Object value) {
    if (value instanceof Interval fields) {
      return fields.months() == 0 ? fields.toAmount() : null;
    }
    return Duration.parse(text(value));
  }

  private static @Nullable Period period(Object value) {
    if (value instanceof Interval fields) {
      return fields.micros() == 0
          ? Period.of(0, fields.months(), fields.days()).normalized()
          : null;
    }
    return Period.parse(text(value));
  }

  private static String text(Object value) {
    if (value instanceof String text) {
      return text.strip();
    }
    throw new IllegalArgumentException();
  }

  private static boolean truth(Object value) {
    if (value instanceof Boolean truth) {
      return truth;
    }
    if (value instanceof Number number) {
      return number.doubleValue() != 0;
    }
    return switch (text(value).toLowerCase(Locale.ROOT)) {
      case "true", "t", "yes", "y", "on", "1" -> true;
      case "false", "f", "no", "n", "off", "0" -> false;
      default -> throw new IllegalArgumentException();
    };
  }

  private static BigDecimal decimal(Object value) {
    if (value instanceof Boolean truth) {
      return truth ? BigDecimal.ONE : BigDecimal.ZERO;
    }
    if (value instanceof Double || value instanceof Float) {
      double number = ((Number) value).doubleValue();
      if (Double.isInfinite(number)) {
        throw new ArithmeticException();
      }
      // Where not every whole number has a value of its own, the shortest text is of another one.
      if ((value instanceof Float single ? Math.ulp(single) : Math.ulp(number)) > 1) {
        return new BigDecimal(number);
      }
    }
    BigDecimal decimal = new BigDecimal(value instanceof Number ? value.toString() : text(value));
    if (Math.abs((long) decimal.scale()) > MAX_SCALE) {
      throw new ArithmeticException();
    }
    return decimal;
  }

  /** Drops any fraction, as a cast in Java does. */
  private static BigInteger whole(Object value) {
    return decimal(value).toBigInteger();
  }

  private static double floating(Object value) {
    if (value instanceof Boolean) {
      return decimal(value).doubleValue();
    }
    return value instanceof Number number ? number.doubleValue() : Double.parseDouble(text(value));
  }

  private static float single(double value) {
    if (Double.isFinite(value) && Float.isInfinite((float) value)) {
      throw new ArithmeticException();
    }
    return (float) value;
  }

  private static LocalTime time(Object value, TimeZone zone) {
    boolean timeOnly = value instanceof String text && text.indexOf('-') < 0;
    return timeOnly ? LocalTime.parse(text(value)) : moment(value, zone).toLocalTime();
  }

  private static LocalDateTime moment(Object value, TimeZone zone) {
    if (value instanceof LocalDateTime moment) {
      return moment;
    }
    if (value instanceof LocalDate date) {
      return date.atStartOfDay();
    }
    if (value instanceof LocalTime time) {
      return time.atDate(LocalDate.EPOCH);
    }
    if (hasOffset(value)) {
      return LegacyTime.moment(instant(value, zone), zone);
    }
    String text = text(value).replace(' ', 'T');
    return text.contains("T") ? LocalDateTime.parse(text) : LocalDate.parse(text).atStartOfDay();
  }

  private static boolean hasOffset(Object value) {
    return value instanceof Instant
        || (value instanceof String text && OFFSET.matcher(text).find());
  }

  private static Instant instant(Object value, TimeZone zone) {
    if (!hasOffset(value)) {
      return LegacyTime.instant(moment(value, zone), zone);
    }
    return value instanceof Instant instant
        ? instant
        : OffsetDateTime.parse(text(value).replace(' ', 'T')).toInstant();
  }
}
