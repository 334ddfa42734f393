package dev.sluice.runtime.expr.function;

import static dev.sluice.runtime.expr.function.Coercion.text;
import static dev.sluice.runtime.expr.function.Param.DATE;
import static dev.sluice.runtime.expr.function.Param.INSTANT;
import static dev.sluice.runtime.expr.function.Param.TEXT;
import static dev.sluice.runtime.expr.function.Param.TIME;
import static dev.sluice.runtime.expr.function.Param.TIMESTAMP;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.expr.cast.DatePart;
import dev.sluice.runtime.expr.cast.TextParser;
import dev.sluice.runtime.expr.kernel.EachDay;
import dev.sluice.runtime.expr.kernel.EachRow;
import dev.sluice.runtime.expr.kernel.EachWord;
import dev.sluice.runtime.expr.kernel.Failure;
import dev.sluice.runtime.expr.kernel.FiniteOnly;
import dev.sluice.runtime.expr.kernel.Kernel;
import dev.sluice.runtime.expr.kernel.Micros;
import dev.sluice.runtime.expr.kernel.ScalarFunction;
import dev.sluice.runtime.expr.kernel.Signature;
import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Infinity;
import dev.sluice.runtime.vector.Interval;
import dev.sluice.runtime.vector.Text;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import java.util.List;
import java.util.Locale;

/** Takes fields out of dates, times and intervals, and cuts the smaller ones off. */
final class TimeFields {
  private static final long AVERAGE_YEAR = 365 * Micros.DAY + 6 * Micros.HOUR;

  /**
   * One field of any type that has it. Seconds, milliseconds and the epoch keep their fractions.
   */
  private record Extract(DatePart part) implements ScalarFunction {
    @Override
    public String sqlName() {
      return part.name().toLowerCase(Locale.ROOT);
    }

    @Override
    public Kernel kernel(Signature signature) {
      EachWord.Body body = extractor(part, signature.type(0));
      boolean ofDay = signature.type(0).equals(Type.DATE) && part != DatePart.EPOCH;
      return FiniteOnly.of(signature, ofDay ? new EachDay(body) : new EachWord(body));
    }

    @Override
    public Failure failure(Signature signature) {
      return Failure.overflowIf(part == DatePart.EPOCH);
    }

    @Override
    public double cost(Signature signature) {
      return 6;
    }
  }

  private TimeFields() {}

  static void define(Functions table) {
    List<String> shorthands =
        List.of(
            "century",
            "decade",
            "year",
            "isoyear year_of_week yow",
            "quarter",
            "month",
            "week weekofyear week_of_year",
            "day dayofmonth day_of_month",
            "hour",
            "minute",
            "dayofweek weekday",
            "isodow day_of_week dow",
            "dayofyear day_of_year doy",
            "epoch");
    for (Param time : List.of(DATE, TIMESTAMP, TIME, Param.INTERVAL)) {
      table.define("date_part datepart", TEXT, time).as(a -> extract(part(a.get(0)), a.get(1)));
      for (String names : shorthands) {
        Expr name = text(names.split(" ", -1)[0]);
        table.define(names, time).as(a -> extract(part(name), a.get(0)));
      }
      table.define("second", time).as(a -> wholeSeconds(a.get(0)));
    }
    Builtin isInfinite =
        table.builtin(
            "isinf",
            2,
            Failure.NONE,
            signature -> new EachWord((word, heap) -> Infinity.sign(signature.type(0), word) & 1));
    for (Param time : List.of(TIMESTAMP, INSTANT, DATE)) {
      table.define("isinf is_infinite", time).as(a -> new Expr.Call(isInfinite, a, Type.BOOLEAN));
      table
          .define("isfinite is_finite", time)
          .as(a -> Exprs.test(Op.NOT, Functions.call("isinf", a)));
      table
          .define("date_trunc datetrunc", TEXT, time)
          .safeWith(Failure.OVERFLOW, row -> unit(part(row.text(0))), 0)
          .kernel(TimeFields::truncatedType, TimeFields::truncator);
    }
  }

  /** The unit that a constant names. */
  static DatePart part(Expr name) {
    return part((String) Functions.constant(name, "The name of a field or unit of time"));
  }

  static DatePart part(String name) {
    DatePart part = DatePart.find(name);
    if (part == null) {
      throw Functions.invalid("Unknown field or unit of time: " + TextParser.quote(name));
    }
    return part;
  }

  /** A part that has a length. */
  static DatePart unit(DatePart part) {
    if (!part.isUnit()) {
      throw Functions.invalid(part + " is not a unit of time");
    }
    return part;
  }

  /**
   * How many starts of a unit lie between a fixed origin and a timestamp. Weeks start on Monday.
   */
  static long unitNumber(DatePart unit, long timestamp) {
    long day = Math.floorDiv(timestamp, Micros.DAY);
    if (unit.months() > 0) {
      return Math.floorDiv(Days.monthNumber(day) - firstMonth(unit), unit.months());
    }
    return unit == DatePart.WEEK
        ? Math.floorDiv(day + 3, 7)
        : Math.floorDiv(timestamp, unit.micros());
  }

  /** Centuries start with a year such as 2001, but decades with 2000. */
  private static int firstMonth(DatePart unit) {
    return unit == DatePart.CENTURY || unit == DatePart.MILLENNIUM ? 12 : 0;
  }

  private static Type truncatedType(List<Expr> arguments) {
    if (arguments.get(0) instanceof Expr.Constant name && name.value() instanceof String unit) {
      unit(part(unit));
    }
    Type type = arguments.get(1).type();
    return type.equals(Type.DATE) ? Type.TIMESTAMP : type;
  }

  private static Kernel truncator(Signature signature) {
    boolean ofDay = signature.type(1).equals(Type.DATE);
    if (signature.constant(0) instanceof String name && DatePart.find(name) != null) {
      DatePart unit = part(name);
      Kernel kernel =
          ofDay
              ? new EachDay((day, heap) -> truncate(unit, Micros.timestamp(day, 0)))
              : new EachWord((time, heap) -> truncate(unit, time));
      return (in, rows, out) -> kernel.apply(new Vector[] {in[1]}, rows, out);
    }
    return new EachRow(
        (in, row, heap) -> {
          long time = ofDay ? Micros.timestamp(in[1].get(row), 0) : in[1].get(row);
          return truncate(part(Text.toString(in[0].get(row))), time);
        });
  }

  private static long truncate(DatePart part, long timestamp) {
    long number = unitNumber(unit(part), timestamp);
    if (part.months() > 0) {
      return Micros.timestamp(Days.firstOfMonth(number * part.months() + firstMonth(part)), 0);
    }
    return part == DatePart.WEEK ? Micros.timestamp(7 * number - 3, 0) : number * part.micros();
  }

  private static Expr wholeSeconds(Expr time) {
    Expr micros = extract(DatePart.MICROSECOND, time);
    return Exprs.call(Op.DIVIDE, Type.BIGINT, micros, Coercion.integer(Micros.SECOND));
  }

  private static Expr extract(DatePart part, Expr time) {
    extractor(part, time.type());
    Type result =
        switch (part) {
          case EPOCH -> Type.decimal(22, 6);
          case SECOND -> Type.decimal(8, 6);
          case MILLISECOND -> Type.decimal(8, 3);
          default -> Type.BIGINT;
        };
    boolean onlyLength = part == DatePart.EPOCH && time.type().equals(Type.INTERVAL_DAY_TIME);
    return Exprs.call(
        new Extract(part), result, onlyLength ? IntervalFunctions.length(time) : time);
  }

  /** Fails if the type has no such field. */
  private static EachWord.Body extractor(DatePart part, Type type) {
    if (part == DatePart.EPOCH) {
      return (word, heap) -> {
        long micros = epochMicros(type, word);
        return Decimals.word(micros >> 63, micros, heap);
      };
    }
    boolean ofClock = part.micros() > 0 && part.micros() < Micros.DAY;

    if (type.equals(Type.TIME) ? !ofClock : type.isInterval() && !part.isUnit()) {
      throw Functions.invalid(type + " has no field " + part);
    }
    return switch (type.kind()) {
      case DATE -> (word, heap) -> ofClock ? 0 : Days.field(part, word);
      case INTERVAL_MONTHS, INTERVAL_MICROS, INTERVAL_DAY_TIME, INTERVAL ->
          (word, heap) -> intervalField(part, Interval.of(type, word));
      case TIME -> (word, heap) -> microsField(part, word);
      default ->
          ofClock
              ? (word, heap) -> microsField(part, Math.floorMod(word, Micros.DAY))
              : (word, heap) -> Days.field(part, Math.floorDiv(word, Micros.DAY));
    };
  }

  private static long epochMicros(Type type, long word) {
    return switch (type.kind()) {
      case DATE -> Micros.timestamp(word, 0);
      case INTERVAL_MONTHS, INTERVAL_DAY_TIME, INTERVAL -> {
        Interval span = Interval.of(type, word);
        long years = span.months() / 12;
        long days = span.months() % 12 * Interval.DAYS_PER_MONTH + (long) span.days();
        yield Micros.timestamp(
            years * 365 + days + span.micros() / Micros.DAY,
            years * (AVERAGE_YEAR % Micros.DAY) + span.micros() % Micros.DAY);
      }
      default -> word;
    };
  }

  private static long intervalField(DatePart part, Interval span) {
    return switch (part) {
      case MONTH -> span.months() % 12;
      case QUARTER -> span.months() % 12 / 3 + 1;
      case WEEK -> span.days() / 7;
      case DAY -> span.days();
      default ->
          part.months() > 0 ? span.months() / part.months() : microsField(part, span.micros());
    };
  }

  /**
   * The three smallest fields have one word: the microseconds within the minute, at three scales.
   */
  private static long microsField(DatePart part, long micros) {
    return switch (part) {
      case HOUR -> micros / Micros.HOUR;
      case MINUTE -> micros % Micros.HOUR / Micros.MINUTE;
      default -> micros % Micros.MINUTE;
    };
  }
}
