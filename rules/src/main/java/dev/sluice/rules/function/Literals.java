package dev.sluice.rules.function;

import dev.sluice.rules.catalog.SluiceTypes;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.ExprCompiler;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Simplifier;
import dev.sluice.runtime.expr.cast.ValueText;
import dev.sluice.runtime.expr.kernel.Exact;
import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Infinity;
import dev.sluice.runtime.vector.Interval;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Values;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Period;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.avatica.util.ByteString;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.DateString;
import org.apache.calcite.util.NlsString;
import org.apache.calcite.util.TimeString;
import org.apache.calcite.util.TimestampString;
import org.apache.calcite.util.TimestampWithTimeZoneString;
import org.jspecify.annotations.Nullable;

/** Translates between Calcite's literals and the runtime's constants. */
public final class Literals {
  private static final int LAST_YEAR = 9999;

  private Literals() {}

  /** The value of a literal, as {@link Values} has it for the literal's type. */
  public static @Nullable Object value(RexLiteral literal) {
    return ExprCompiler.valueOf(lower(literal), List.of());
  }

  static Expr lower(RexLiteral literal) {
    Type type = SluiceTypes.toRuntime(literal.getType());
    Class<?> form =
        switch (literal.getTypeName()) {
          case DATE -> DateString.class;
          case TIME -> TimeString.class;
          case TIMESTAMP, TIMESTAMP_WITH_LOCAL_TIME_ZONE -> TimestampString.class;
          case TIMESTAMP_TZ -> TimestampWithTimeZoneString.class;
          default -> null;
        };
    Object value = form == null ? literal.getValue() : literal.getValueAs(form);
    return value == null ? new Expr.Constant(null, type) : lower(value, type);
  }

  /**
   * A value as a literal or a Sarg holds it: a constant, or a cast of one that the type cannot
   * hold.
   */
  static Expr lower(Object value, Type type) {
    if (value instanceof BigDecimal number) {
      return number(number, type);
    }
    Expr plain;
    if (value instanceof Boolean truth) {
      plain = new Expr.Constant(truth, Type.BOOLEAN);
    } else if (value instanceof Double real) {
      plain = new Expr.Constant(real, Type.DOUBLE);
    } else if (value instanceof ByteString bytes) {
      plain = new Expr.Constant(bytes.getBytes(), Type.VARBINARY);
    } else {
      String text = value instanceof NlsString string ? string.getValue() : value.toString();
      plain =
          new Expr.Constant(
              text.contains(" GMT") && !type.isText() ? text.replace(" GMT", "") : text,
              Type.VARCHAR);
    }
    return Simplifier.simplify(Exprs.cast(plain, type));
  }

  /** The literal for an interval, in a type that it fits. */
  public static RexLiteral interval(RexBuilder builder, Interval value, Type type) {
    BigDecimal count;
    if (type.usesHeap()) {
      // A literal holds one number, so the fields lie side by side in its bits.
      ByteBuffer fields = ByteBuffer.allocate(16);
      fields.putInt(value.months()).putInt(value.days()).putLong(value.micros());
      count = new BigDecimal(new BigInteger(fields.array()));
    } else if (type.countsMonths()) {
      count = BigDecimal.valueOf(value.months());
    } else {
      long micros = value.length();
      count =
          micros % 1000 == 0 ? BigDecimal.valueOf(micros / 1000) : BigDecimal.valueOf(micros, 3);
    }
    RelDataType declared = SluiceTypes.toCalcite(type, builder.getTypeFactory());
    return builder.makeIntervalLiteral(
        count, Objects.requireNonNull(declared.getIntervalQualifier()));
  }

  /** An exact number in the narrowest decimal type that holds it. */
  static Expr.Constant decimal(BigDecimal number) {
    BigDecimal plain = number.scale() < 0 ? number.setScale(0, RoundingMode.UNNECESSARY) : number;
    int digits = Math.max(plain.precision(), plain.scale());
    return new Expr.Constant(
        plain,
        digits > Decimals.MAX_PRECISION
            ? Type.quotient(plain.scale())
            : Type.decimal(digits, plain.scale()));
  }

  /** Calcite's literal for a value, or null if it has none that keeps all of it. */
  static @Nullable RexLiteral raise(RexBuilder builder, @Nullable Object value, RelDataType type) {
    if (value == null) {
      return builder.makeNullLiteral(type);
    }
    if (value instanceof Interval fields) {
      return interval(builder, fields, SluiceTypes.toRuntime(type));
    }
    RelDataType plain = builder.getTypeFactory().createTypeWithNullability(type, false);
    Object form = calciteForm(value);
    if (form == null || type.getSqlTypeName() == SqlTypeName.TIMESTAMP_TZ) {
      return null;
    }
    if (builder.makeLiteral(form, plain, type.getSqlTypeName() == SqlTypeName.VARCHAR, false)
            instanceof RexLiteral literal
        && SluiceTypes.toRuntime(literal.getType()).equals(SluiceTypes.toRuntime(type))
        && Objects.deepEquals(value(literal), value)) {
      return literal;
    }
    return null;
  }

  private static Expr number(BigDecimal number, Type type) {
    return switch (type.kind()) {
      case REAL -> new Expr.Constant(number.floatValue(), type);
      case DOUBLE -> new Expr.Constant(number.doubleValue(), type);
      case INTERVAL_MONTHS -> interval(number, type);
      case INTERVAL_MICROS -> interval(number.movePointRight(3), type);
      case INTERVAL_DAY_TIME, INTERVAL -> {
        BigInteger fields = number.toBigIntegerExact();
        int months = fields.shiftRight(96).intValue();
        yield new Expr.Constant(
            new Interval(months, fields.shiftRight(64).intValue(), fields.longValue()), type);
      }
      default -> {
        boolean small = number.scale() == 0 && number.precision() <= Exact.MAX_POWER;
        yield small && type.isInteger() && Exact.isWord(type, number.longValue())
            ? new Expr.Constant(Values.box(type, number.longValue()), type)
            : Simplifier.simplify(Exprs.cast(decimal(number), type));
      }
    };
  }

  private static Expr interval(BigDecimal count, Type type) {
    BigInteger whole = count.setScale(0, RoundingMode.HALF_UP).toBigInteger();
    if (whole.bitLength() >= Long.SIZE || !Exact.isWord(type, whole.longValue())) {
      throw Exact.outOfRange("The interval", type);
    }
    return new Expr.Constant(Values.box(type, whole.longValue()), type);
  }

  /** Calcite's literals have no NaN, infinity or -0.0, and years only from 1 to 9999. */
  private static @Nullable Object calciteForm(Object value) {
    if (Infinity.sign(value) != 0) {
      return null;
    } else if (value instanceof Double || value instanceof Float) {
      double real = ((Number) value).doubleValue();
      return Double.isFinite(real) && Double.compare(real, -0.0) != 0 ? real : null;
    } else if (value instanceof Number number) {
      return new BigDecimal(number.toString());
    } else if (value instanceof byte[] bytes) {
      return new ByteString(bytes);
    } else if (value instanceof LocalDate date) {
      return hasLiteral(date) ? new DateString(ValueText.of(date)) : null;
    } else if (value instanceof LocalTime time) {
      return new TimeString(ValueText.of(time));
    } else if (value instanceof LocalDateTime time) {
      return hasLiteral(time.toLocalDate()) ? new TimestampString(ValueText.of(time)) : null;
    } else if (value instanceof Instant instant) {
      return calciteForm(LocalDateTime.ofInstant(instant, ZoneOffset.UTC));
    } else if (value instanceof Period period) {
      return BigDecimal.valueOf(period.toTotalMonths());
    } else if (value instanceof Duration duration) {
      return BigDecimal.valueOf(duration.toMillis());
    }
    return value;
  }

  private static boolean hasLiteral(LocalDate date) {
    return date.getYear() >= 1 && date.getYear() <= LAST_YEAR;
  }
}
