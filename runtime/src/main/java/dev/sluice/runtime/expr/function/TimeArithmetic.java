package dev.sluice.runtime.expr.function;

import static dev.sluice.runtime.expr.function.Param.DATE;
import static dev.sluice.runtime.expr.function.Param.DOUBLE;
import static dev.sluice.runtime.expr.function.Param.INSTANT;
import static dev.sluice.runtime.expr.function.Param.INT;
import static dev.sluice.runtime.expr.function.Param.MICROS;
import static dev.sluice.runtime.expr.function.Param.MONTHS;
import static dev.sluice.runtime.expr.function.Param.TEXT;
import static dev.sluice.runtime.expr.function.Param.TIME;
import static dev.sluice.runtime.expr.function.Param.TIMESTAMP;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.expr.cast.DatePart;
import dev.sluice.runtime.expr.cast.ValueText;
import dev.sluice.runtime.expr.kernel.EachRow;
import dev.sluice.runtime.expr.kernel.Exact;
import dev.sluice.runtime.expr.kernel.Failure;
import dev.sluice.runtime.expr.kernel.Kernel;
import dev.sluice.runtime.expr.kernel.Micros;
import dev.sluice.runtime.expr.kernel.ScalarFunction;
import dev.sluice.runtime.vector.Text;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Values;
import java.time.LocalDate;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.LongBinaryOperator;

/** The operators on dates, times and intervals, with PostgreSQL's result types. */
final class TimeArithmetic {
  private TimeArithmetic() {}

  static void define(Functions table) {
    Builtin addMonths = pairwise(table, "+", Failure.OVERFLOW, TimeArithmetic::addMonths);
    Builtin addToClock =
        pairwise(
            table,
            "+",
            Failure.NONE,
            (time, step) -> Math.floorMod(time + step % Micros.DAY, Micros.DAY));
    table.define("-", DATE, DATE).as(a -> new Expr.Call(Op.SUBTRACT, a, Type.INTEGER));
    for (Param time : List.of(TIMESTAMP, INSTANT, TIME)) {
      table.define("-", time, time).as(a -> new Expr.Call(Op.SUBTRACT, a, Type.INTERVAL_MICROS));
    }
    defineShift(table, DATE, INT, Op.ADD);
    for (Param moment : List.of(TIMESTAMP, INSTANT)) {
      defineShift(table, moment, MICROS, Op.ADD);
      defineShift(table, moment, MONTHS, addMonths);
      table.define("date_add dateadd", TEXT, INT, moment).as(TimeArithmetic::addUnits);
    }
    defineShift(table, TIME, MICROS, addToClock);
    defineEitherWay(
        table,
        "+",
        DATE,
        TIME,
        (date, time) -> apply(Op.ADD, Exprs.cast(date, Type.TIMESTAMP), time));
    for (Param interval : List.of(MONTHS, MICROS)) {
      table.define("+", interval, interval).as(a -> apply(Op.ADD, a.get(0), a.get(1)));
      table.define("-", interval, interval).as(a -> apply(Op.SUBTRACT, a.get(0), a.get(1)));
      defineEitherWay(
          table, "*", interval, INT, (span, factor) -> apply(Op.MULTIPLY, span, factor));
    }
    defineScaling(table);
    table.define("date_add dateadd", TEXT, INT, DATE).as(a -> keepDate(addUnits(a), a));
    defineDifference(table);
  }

  private static void defineScaling(Functions table) {
    for (Param interval : List.of(MONTHS, MICROS)) {
      Type type = interval == MONTHS ? Type.INTERVAL_MONTHS : Type.INTERVAL_MICROS;
      Builtin times =
          pairwise(
              table,
              "*",
              Failure.ERROR,
              (span, x) -> whole((double) span * Double.longBitsToDouble(x), type));
      Builtin over =
          pairwise(table, "/", Failure.ERROR, (span, x) -> whole((double) span / nonZero(x), type));
      defineEitherWay(table, "*", interval, DOUBLE, (span, factor) -> apply(times, span, factor));
      table.define("/", interval, DOUBLE).as(a -> new Expr.Call(over, a, type));
    }
  }

  /** Adding an amount to a time, on either side, and subtracting it. */
  private static void defineShift(Functions table, Param time, Param amount, ScalarFunction add) {
    defineEitherWay(table, "+", time, amount, (start, step) -> apply(add, start, step));
    table.define("date_add", time, amount).as(a -> apply(add, a.get(0), a.get(1)));
    table.define("-", time, amount).as(a -> apply(add, a.get(0), Functions.call("-", a.get(1))));
  }

  private static void defineEitherWay(
      Functions table,
      String name,
      Param first,
      Param second,
      BiFunction<Expr, Expr, Expr> builder) {
    table.define(name, first, second).as(a -> builder.apply(a.get(0), a.get(1)));
    table.define(name, second, first).as(a -> builder.apply(a.get(1), a.get(0)));
  }

  /** A call whose result has the type of its first operand. */
  private static Expr apply(ScalarFunction function, Expr first, Expr second) {
    return Exprs.call(function, first.type(), first, second);
  }

  private static Builtin pairwise(
      Functions table, String name, Failure failure, LongBinaryOperator body) {
    Kernel kernel =
        new EachRow((in, row, heap) -> body.applyAsLong(in[0].get(row), in[1].get(row)));
    return table.builtin(name, 10, failure, signature -> kernel);
  }

  /** A day that the new month lacks becomes its last. */
  private static long addMonths(long timestamp, long months) {
    LocalDate day = LocalDate.ofEpochDay(Math.floorDiv(timestamp, Micros.DAY));
    return Micros.timestamp(
        day.plusMonths(months).toEpochDay(), Math.floorMod(timestamp, Micros.DAY));
  }

  private static double nonZero(long word) {
    double divisor = Double.longBitsToDouble(word);
    if (divisor == 0) {
      throw Exact.divisionByZero();
    }
    return divisor;
  }

  private static long whole(double amount, Type interval) {
    if (!(Math.abs(amount) < (double) Exact.largestWord(interval))) {
      throw Exact.outOfRange("The result", interval);
    }
    if (interval.equals(Type.INTERVAL_MONTHS) && amount != Math.rint(amount)) {
      throw Functions.invalid(interval + " cannot hold " + ValueText.of(amount) + " months");
    }
    return (long) Math.rint(amount);
  }

  private static Expr addUnits(List<Expr> arguments) {
    DatePart unit = TimeFields.unit(TimeFields.part(arguments.get(0)));
    return Functions.call("+", arguments.get(2), interval(unit, arguments.get(1)));
  }

  /** A whole number of some unit. */
  static Expr interval(DatePart unit, Expr count) {
    Type type = unit.months() > 0 ? Type.INTERVAL_MONTHS : Type.INTERVAL_MICROS;
    Expr one = new Expr.Constant(Values.box(type, unit.months() + unit.micros()), type);
    return apply(Op.MULTIPLY, one, count);
  }

  /** A date stays one if whole days are added. */
  private static Expr keepDate(Expr sum, List<Expr> arguments) {
    boolean wholeDays = TimeFields.part(arguments.get(0)).micros() % Micros.DAY == 0;
    return wholeDays ? Exprs.cast(sum, Type.DATE) : sum;
  }

  /** Counts the boundaries that are crossed, as DuckDB does; for weeks, it counts whole ones. */
  private static void defineDifference(Functions table) {
    table
        .define("date_diff datediff", TEXT, TIMESTAMP, TIMESTAMP)
        .safeWith(Failure.NONE, row -> TimeFields.unit(TimeFields.part(row.text(0))), 0)
        .kernel(
            Type.BIGINT,
            signature -> {
              Memo<DatePart> units =
                  new Memo<>((name, options) -> TimeFields.unit(TimeFields.part(name)));
              return new EachRow(
                  (in, row, heap) -> {
                    String name =
                        signature.constant(0) instanceof String known
                            ? known
                            : Text.toString(in[0].get(row));
                    return countUnits(units.get(name, ""), in[1].get(row), in[2].get(row));
                  });
            });
  }

  private static long countUnits(DatePart unit, long from, long to) {
    return unit == DatePart.WEEK
        ? countUnits(DatePart.DAY, from, to) / 7
        : TimeFields.unitNumber(unit, to) - TimeFields.unitNumber(unit, from);
  }
}
