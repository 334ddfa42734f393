package dev.sluice.adapter.session;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Simplifier;
import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Interval;
import dev.sluice.runtime.vector.Type;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Period;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The values of a statement's parameters. Each keeps its own type, as a literal would: 1.5 is not
 * rounded because it is compared with an INTEGER.
 *
 * @param types null for a NULL
 */
record Arguments(List<@Nullable Object> values, List<@Nullable Type> types) {
  static final Arguments NONE = new Arguments(List.of(), List.of());

  private static final Map<Class<?>, Type> TYPES =
      Map.ofEntries(
          Map.entry(Boolean.class, Type.BOOLEAN),
          Map.entry(Integer.class, Type.INTEGER),
          Map.entry(Long.class, Type.BIGINT),
          Map.entry(Float.class, Type.REAL),
          Map.entry(Double.class, Type.DOUBLE),
          Map.entry(String.class, Type.VARCHAR),
          Map.entry(byte[].class, Type.VARBINARY),
          Map.entry(LocalDate.class, Type.DATE),
          Map.entry(LocalTime.class, Type.TIME),
          Map.entry(LocalDateTime.class, Type.TIMESTAMP),
          Map.entry(Instant.class, Type.TIMESTAMP_TZ),
          Map.entry(Period.class, Type.INTERVAL_MONTHS),
          Map.entry(Interval.class, Type.INTERVAL),
          Map.entry(Duration.class, Type.INTERVAL_MICROS));

  static Arguments of(List<? extends @Nullable Object> given) {
    List<@Nullable Object> values = new ArrayList<>();
    List<@Nullable Type> types = new ArrayList<>();
    for (Object raw : given) {
      Object value = raw == null ? null : normalized(raw);
      values.add(value);
      types.add(value == null ? null : typeOf(value));
    }
    return new Arguments(values, types);
  }

  /**
   * With each text that stands for an exact number or an instant as that, to keep its digits or its
   * offset.
   */
  Arguments readAs(List<Type> usedAs) {
    if (usedAs.size() != values.size()) {
      throw new SluiceException(
          ErrorCode.INVALID_ARGUMENT,
          "The statement has %d parameters, but %d values were given"
              .formatted(usedAs.size(), values.size()));
    }
    List<@Nullable Object> read = new ArrayList<>(values);
    for (int i = 0; i < read.size(); i++) {
      Type type = usedAs.get(i);
      if (read.get(i) instanceof String text
          && (type.isInteger() || type.kind() == Type.Kind.DECIMAL)) {
        read.set(i, number(text, i));
      } else if (read.get(i) instanceof String text && type.equals(Type.TIMESTAMP_TZ)) {
        read.set(i, instant(text));
      }
    }
    return read.equals(values) ? this : of(read);
  }

  private static Object number(String text, int index) {
    try {
      BigDecimal number = new BigDecimal(text.strip());
      boolean isLong = number.scale() == 0 && number.unscaledValue().bitLength() < Long.SIZE;
      return isLong ? (Object) number.longValue() : number;
    } catch (NumberFormatException e) {
      throw new SluiceException(
          ErrorCode.INVALID_CAST,
          "Parameter %d must be a number, not '%s'".formatted(index + 1, text),
          e);
    }
  }

  /** Text that is no instant stays as it is, for the statement to refuse. */
  private static Object instant(String text) {
    Expr cast = new Expr.Cast(new Expr.Constant(text, Type.VARCHAR), Type.TIMESTAMP_TZ);
    return Simplifier.simplify(cast) instanceof Expr.Constant constant
            && constant.value() instanceof Instant instant
        ? instant
        : text;
  }

  private static Object normalized(Object value) {
    if (value instanceof Period period && period.getDays() != 0) {
      return Interval.of(period);
    }
    if (value instanceof Byte || value instanceof Short) {
      return ((Number) value).intValue();
    }
    if (value instanceof BigDecimal number) {
      long wholeDigits = (long) number.precision() - number.scale();
      if (wholeDigits > Decimals.MAX_PRECISION || wholeDigits < -Decimals.MAX_PRECISION) {
        throw new SluiceException(ErrorCode.OVERFLOW, number + " is out of range for DECIMAL");
      }
      int room = Decimals.MAX_PRECISION - (int) Math.max(0, wholeDigits);
      return number.setScale(Math.max(0, Math.min(room, number.scale())), RoundingMode.HALF_UP);
    }
    return value;
  }

  private static Type typeOf(Object value) {
    if (value instanceof BigDecimal number) {
      // Two precisions only, so that most values share a plan.
      boolean narrow =
          Math.max(number.precision(), number.scale()) <= Decimals.MAX_INLINE_PRECISION;
      return Type.decimal(
          narrow ? Decimals.MAX_INLINE_PRECISION : Decimals.MAX_PRECISION, number.scale());
    }
    Type type = TYPES.get(value.getClass());
    if (type == null) {
      throw SluiceException.unsupported("a parameter of " + value.getClass());
    }
    return type;
  }
}
