package dev.sluice.adapter.jdbc;

import dev.sluice.adapter.client.SqlErrors;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.vector.Type;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Types;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Period;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Calendar;
import java.util.List;
import java.util.Set;
import java.util.TimeZone;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The values of a statement's parameters, in the classes that {@link Values} names. The session
 * casts each to the type that its place in the SQL calls for.
 */
final class ParameterValues {
  private static final Set<Class<?>> ENGINE_CLASSES =
      Set.of(
          Boolean.class,
          Byte.class,
          Short.class,
          Integer.class,
          Long.class,
          Float.class,
          Double.class,
          BigDecimal.class,
          String.class,
          LocalDate.class,
          LocalTime.class,
          LocalDateTime.class,
          Instant.class,
          Period.class,
          Duration.class);

  private final List<Type> types;
  private final @Nullable Object[] values;
  private final BitSet given = new BitSet();

  ParameterValues(List<Type> types) {
    this.types = types;
    this.values = new Object[types.size()];
  }

  void set(int position, @Nullable Object value) throws SQLException {
    set(position, value, null);
  }

  /** Sets a value; the calendar, or else the JVM's zone, is the clock of a java.sql date. */
  void set(int position, @Nullable Object value, @Nullable Calendar calendar) throws SQLException {
    int index = SqlErrors.index("parameter", position, values.length);
    if (value instanceof Calendar moment) {
      values[index] = fromLegacy(moment.getTime(), types.get(index), moment.getTimeZone());
    } else if (value instanceof java.util.Date date) {
      values[index] = fromLegacy(date, types.get(index), LegacyTime.zone(calendar));
    } else {
      values[index] = value == null ? null : normalize(value);
    }
    given.set(index);
  }

  /** Sets a value after converting it to one of {@link Types}. */
  void setAs(int position, @Nullable Object value, int jdbcType) throws SQLException {
    int index = SqlErrors.index("parameter", position, values.length);
    Class<?> target = classFor(value == null ? Types.NULL : jdbcType);
    // Programs say TIMESTAMP for a column with a time zone too.
    boolean wantsInstant =
        target == Instant.class
            || (target == LocalDateTime.class && types.get(index).equals(Type.TIMESTAMP_TZ));
    Instant instant =
        wantsInstant && InfiniteDates.inEngine(value) == null ? instantOf(value) : null;
    if (instant != null) {
      set(position, instant);
      return;
    }
    set(position, value);
    Object plain = values[index];
    // A value that fails to convert must not stay behind.
    given.clear(index);
    values[index] = plain == null ? null : JdbcConversions.to(target, plain);
    given.set(index);
  }

  /** Gives a decimal that was just set this many places. */
  void round(int position, int scale) {
    if (values[position - 1] instanceof BigDecimal decimal) {
      values[position - 1] = decimal.setScale(scale, RoundingMode.HALF_UP);
    }
  }

  void clear() {
    given.clear();
    Arrays.fill(values, null);
  }

  List<@Nullable Object> snapshot() throws SQLException {
    int missing = given.nextClearBit(0);
    if (missing < values.length) {
      throw new SQLException("Parameter " + (missing + 1) + " has no value", "07001");
    }
    return Arrays.asList(values.clone());
  }

  /** The first bytes of a stream. */
  static byte @Nullable [] read(@Nullable InputStream in, long length) throws SQLException {
    SqlErrors.requireNotNegative("length", length);
    try {
      return in == null ? null : in.readNBytes(StatementOptions.saturated(length));
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** The first characters of a stream. */
  static @Nullable String read(@Nullable Reader in, long length) throws SQLException {
    SqlErrors.requireNotNegative("length", length);
    if (in == null) {
      return null;
    }
    try {
      StringBuilder text = new StringBuilder();
      char[] chunk = new char[8192];
      int count = 0;
      while (count >= 0 && text.length() < length) {
        count = in.read(chunk, 0, (int) Math.min(chunk.length, length - text.length()));
        text.append(chunk, 0, Math.max(count, 0));
      }
      return text.toString();
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  private static SQLException unreadable(IOException e) {
    return SqlErrors.of(
        new SluiceException(
            ErrorCode.IO, "Cannot read a parameter's stream: " + e.getMessage(), e));
  }

  private static Object fromLegacy(java.util.Date date, Type expected, TimeZone zone) {
    Object infinite = InfiniteDates.inEngine(date);
    if (infinite != null) {
      return infinite;
    }
    LocalDateTime moment = LegacyTime.moment(date, zone);
    if (date instanceof Date) {
      return moment.toLocalDate();
    }
    if (date instanceof Time) {
      return moment.toLocalTime();
    }
    return expected.kind() == Type.Kind.TIMESTAMP_TZ ? date.toInstant() : moment;
  }

  /** The instant of a value that has one. */
  private static @Nullable Instant instantOf(@Nullable Object value) {
    if (value instanceof Calendar calendar) {
      return calendar.toInstant();
    }
    if (value instanceof java.util.Date date) {
      return date instanceof Date || date instanceof Time ? null : date.toInstant();
    }
    return value instanceof TemporalAccessor time && time.isSupported(ChronoField.INSTANT_SECONDS)
        ? Instant.from(time)
        : null;
  }

  private static @Nullable Object normalize(Object value) throws SQLException {
    Object infinite = InfiniteDates.inEngine(value);
    if (infinite != null) {
      return infinite;
    }
    if (ENGINE_CLASSES.contains(value.getClass())) {
      return value;
    }
    if (value instanceof byte[] bytes) {
      return bytes.clone();
    }
    if (value instanceof BigInteger whole) {
      return new BigDecimal(whole);
    }
    if (value instanceof OffsetDateTime || value instanceof ZonedDateTime) {
      return instantOf(value);
    }
    if (value instanceof CharSequence || value instanceof Character || value instanceof UUID) {
      return value.toString();
    }
    if (value instanceof InputStream in) {
      return read(in, Long.MAX_VALUE);
    }
    if (value instanceof Reader in) {
      return read(in, Long.MAX_VALUE);
    }
    if (value instanceof Blob blob) {
      return read(blob.getBinaryStream(), blob.length());
    }
    if (value instanceof Clob clob) {
      return read(clob.getCharacterStream(), clob.length());
    }
    throw SqlErrors.unsupported("a parameter of " + value.getClass());
  }

  private static Class<?> classFor(int jdbcType) throws SQLException {
    return switch (jdbcType) {
      case Types.BIT, Types.BOOLEAN -> Boolean.class;
      case Types.TINYINT -> Byte.class;
      case Types.SMALLINT -> Short.class;
      case Types.INTEGER -> Integer.class;
      case Types.BIGINT -> Long.class;
      case Types.REAL -> Float.class;
      case Types.FLOAT, Types.DOUBLE -> Double.class;
      case Types.DECIMAL, Types.NUMERIC -> BigDecimal.class;
      case Types.CHAR, Types.VARCHAR, Types.LONGVARCHAR, Types.CLOB -> String.class;
      case Types.NCHAR, Types.NVARCHAR, Types.LONGNVARCHAR, Types.NCLOB -> String.class;
      case Types.BINARY, Types.VARBINARY, Types.LONGVARBINARY, Types.BLOB -> byte[].class;
      case Types.DATE -> LocalDate.class;
      case Types.TIME -> LocalTime.class;
      case Types.TIMESTAMP -> LocalDateTime.class;
      case Types.TIMESTAMP_WITH_TIMEZONE -> Instant.class;
      case Types.OTHER, Types.JAVA_OBJECT, Types.NULL -> Object.class;
      default -> throw SqlErrors.unsupported("a parameter of JDBC type " + jdbcType);
    };
  }
}
