package dev.sluice.adapter.client;

import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Type;
import java.math.BigDecimal;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Duration;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Period;

/**
 * How JDBC describes a type.
 *
 * @param code one of {@link Types}
 * @param name without precision and scale
 * @param javaClass what {@code getObject} returns
 * @param precision digits, characters or bytes at most
 */
public record JdbcType(int code, String name, Class<?> javaClass, int precision, int scale) {
  public static JdbcType of(Type type) {
    String name = type.kind() == Type.Kind.DECIMAL ? "DECIMAL" : type.toString();
    return switch (type.kind()) {
      case BOOLEAN -> new JdbcType(Types.BOOLEAN, name, Boolean.class, 1, 0);
      case TINYINT -> new JdbcType(Types.TINYINT, name, Integer.class, 3, 0);
      case SMALLINT -> new JdbcType(Types.SMALLINT, name, Integer.class, 5, 0);
      case INTEGER -> new JdbcType(Types.INTEGER, name, Integer.class, 10, 0);
      case BIGINT -> new JdbcType(Types.BIGINT, name, Long.class, 19, 0);
      case REAL -> new JdbcType(Types.REAL, name, Float.class, 9, 0);
      case DOUBLE -> new JdbcType(Types.DOUBLE, name, Double.class, 17, 0);
      case DECIMAL ->
          new JdbcType(Types.DECIMAL, name, BigDecimal.class, type.precision(), type.scale());
      case VARCHAR -> new JdbcType(Types.VARCHAR, name, String.class, Heap.MAX_LENGTH, 0);
      case VARBINARY -> new JdbcType(Types.VARBINARY, name, byte[].class, Heap.MAX_LENGTH, 0);
      case DATE -> new JdbcType(Types.DATE, name, java.sql.Date.class, 10, 0);
      // java.sql.Time would lose the microseconds.
      case TIME -> new JdbcType(Types.TIME, name, LocalTime.class, 15, 6);
      case TIMESTAMP -> new JdbcType(Types.TIMESTAMP, name, Timestamp.class, 26, 6);
      case TIMESTAMP_TZ ->
          new JdbcType(Types.TIMESTAMP_WITH_TIMEZONE, name, OffsetDateTime.class, 29, 6);
      case INTERVAL_MONTHS -> new JdbcType(Types.OTHER, name, Period.class, 14, 0);
      case INTERVAL_MICROS, INTERVAL_DAY_TIME ->
          new JdbcType(Types.OTHER, name, Duration.class, 29, 6);
      case INTERVAL -> new JdbcType(Types.OTHER, name, Object.class, 60, 6);
    };
  }

  public boolean isNumber() {
    return Number.class.isAssignableFrom(javaClass);
  }

  /** The characters of the longest value, with a sign, a point and an exponent. */
  public int displaySize() {
    return switch (code) {
      case Types.BOOLEAN -> 5;
      case Types.REAL, Types.DOUBLE -> precision + 7;
      case Types.DECIMAL -> precision + 3;
      default -> isNumber() ? precision + 1 : precision;
    };
  }
}
