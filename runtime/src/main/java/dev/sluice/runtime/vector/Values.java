package dev.sluice.runtime.vector;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Period;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/**
 * Values as Java objects, for constants, parameters and the edges of the engine; never for kernels.
 *
 * <p>In the order of {@link Type.Kind}, the classes are Boolean, Byte, Short, Integer, Long, Float,
 * Double, BigDecimal, String, byte[], LocalDate, LocalTime, LocalDateTime, Instant, Period,
 * Duration, and {@link Interval} for the last two.
 */
public final class Values {
  private static final long MICROS_PER_SECOND = 1_000_000;

  private Values() {}

  public static @Nullable Object get(Vector vector, int row) {
    return vector.isNull(row) ? null : box(vector.type(), vector.get(row));
  }

  public static void set(VectorBuffer buffer, int row, @Nullable Object value) {
    if (value == null) {
      buffer.setNull(row);
    } else {
      buffer.set(row, word(buffer.type(), value, buffer.heap()));
    }
  }

  public static Object box(Type type, long word) {
    if (type.isMoment() && Infinity.sign(type, word) != 0) {
      return Infinity.value(type, Long.signum(word));
    }
    return switch (type.kind()) {
      case BOOLEAN -> word != 0;
      case TINYINT -> (byte) word;
      case SMALLINT -> (short) word;
      case INTEGER -> (int) word;
      case BIGINT -> word;
      case REAL -> (float) Double.longBitsToDouble(word);
      case DOUBLE -> Double.longBitsToDouble(word);
      case DECIMAL -> Decimals.toBigDecimal(word, type.scale());
      case VARCHAR -> Text.toString(word);
      case VARBINARY -> Text.toBytes(word);
      case DATE -> LocalDate.ofEpochDay(word);
      case TIME -> LocalTime.ofNanoOfDay(word * 1000);
      case TIMESTAMP -> LocalDateTime.ofInstant(instant(word), ZoneOffset.UTC);
      case TIMESTAMP_TZ -> instant(word);
      case INTERVAL_MONTHS -> Period.ofMonths(Math.toIntExact(word)).normalized();
      case INTERVAL_MICROS -> Duration.between(Instant.EPOCH, instant(word));
      case INTERVAL_DAY_TIME, INTERVAL -> Interval.of(type, word);
    };
  }

  /** The word for a value that is in the type's range. Any Number serves an integer or a float. */
  public static long word(Type type, Object value, Heap heap) {
    if (type.isMoment() && Infinity.sign(value) != 0) {
      return Infinity.word(type, Infinity.sign(value));
    }
    return switch (type.kind()) {
      case BOOLEAN -> (Boolean) value ? 1 : 0;
      case TINYINT, SMALLINT, INTEGER, BIGINT -> ((Number) value).longValue();
      case REAL -> Double.doubleToRawLongBits(((Number) value).floatValue());
      case DOUBLE -> Double.doubleToRawLongBits(((Number) value).doubleValue());
      case DECIMAL -> decimalWord(type, (BigDecimal) value, heap);
      case VARCHAR -> heap.add((String) value);
      case VARBINARY -> heap.add((byte[]) value, 0, ((byte[]) value).length);
      case DATE -> ((LocalDate) value).toEpochDay();
      case TIME -> ((LocalTime) value).toNanoOfDay() / 1000;
      case TIMESTAMP -> micros(((LocalDateTime) value).toInstant(ZoneOffset.UTC));
      case TIMESTAMP_TZ -> micros((Instant) value);
      case INTERVAL_MONTHS -> ((Period) value).toTotalMonths();
      case INTERVAL_MICROS -> micros(Instant.EPOCH.plus((Duration) value));
      case INTERVAL_DAY_TIME, INTERVAL -> Interval.of(value).word(type, heap);
    };
  }

  private static long decimalWord(Type type, BigDecimal value, Heap heap) {
    BigDecimal scaled = value.setScale(type.scale(), RoundingMode.HALF_UP);
    if (scaled.precision() > type.precision()) {
      throw new SluiceException(
          ErrorCode.OVERFLOW, value.toPlainString() + " is out of range for " + type);
    }
    return Decimals.word(scaled.unscaledValue(), heap);
  }

  private static Instant instant(long micros) {
    return Instant.ofEpochSecond(
        Math.floorDiv(micros, MICROS_PER_SECOND), Math.floorMod(micros, MICROS_PER_SECOND) * 1000);
  }

  private static long micros(Instant instant) {
    try {
      long whole = Math.multiplyExact(instant.getEpochSecond(), MICROS_PER_SECOND);
      return Math.addExact(whole, instant.getNano() / 1000);
    } catch (ArithmeticException e) {
      throw new SluiceException(ErrorCode.OVERFLOW, instant + " is out of range", e);
    }
  }
}
