package dev.sluice.runtime.expr.function;

import static dev.sluice.runtime.expr.function.Param.DATE;
import static dev.sluice.runtime.expr.function.Param.INSTANT;
import static dev.sluice.runtime.expr.function.Param.INT;
import static dev.sluice.runtime.expr.function.Param.INTERVAL;
import static dev.sluice.runtime.expr.function.Param.TEXT;
import static dev.sluice.runtime.expr.function.Param.TIME;
import static dev.sluice.runtime.expr.function.Param.TIMESTAMP;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.expr.cast.DatePart;
import dev.sluice.runtime.expr.kernel.EachRow;
import dev.sluice.runtime.expr.kernel.Failure;
import dev.sluice.runtime.expr.kernel.FiniteOnly;
import dev.sluice.runtime.expr.kernel.Micros;
import dev.sluice.runtime.expr.kernel.ScalarFunction;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Text;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;

/** The operators on dates and times, with PostgreSQL's result types. */
final class TimeArithmetic {
  private TimeArithmetic() {}

  static void define(Functions table) {
    Builtin addInterval = adder(table, Failure.OVERFLOW, TimeArithmetic::addInterval);
    Builtin addToClock =
        adder(
            table,
            Failure.NONE,
            (in, row, heap) -> {
              long step = IntervalFunctions.at(in[1], row).micros() % Micros.DAY;
              return Math.floorMod(in[0].get(row) + step, Micros.DAY);
            });
    table.define("-", DATE, DATE).as(a -> new Expr.Call(Op.SUBTRACT, a, Type.INTEGER));
    for (Param time : List.of(TIMESTAMP, INSTANT, TIME)) {
      table.define("-", time, time).as(a -> new Expr.Call(Op.SUBTRACT, a, Type.INTERVAL_MICROS));
    }
    defineShift(table, DATE, INT, (date, days) -> apply(Op.ADD, date, days));
    for (Param moment : List.of(TIMESTAMP, INSTANT)) {
      defineShift(
          table,
          moment,
          INTERVAL,
          (start, step) ->
              step.type().countsMonths()
                  ? apply(addInterval, start, step)
                  : apply(Op.ADD, start, IntervalFunctions.length(step)));
      table.define("date_add dateadd", TEXT, INT, moment).as(TimeArithmetic::addUnits);
    }
    defineShift(table, TIME, INTERVAL, (time, step) -> apply(addToClock, time, step));
    defineEitherWay(
        table,
        "+",
        DATE,
        TIME,
        (date, time) -> apply(Op.ADD, Exprs.cast(date, Type.TIMESTAMP), time));

    table.define("date_add dateadd", TEXT, INT, DATE).as(a -> keepDate(addUnits(a), a));
    defineDifference(table);
  }

  /** Adding an amount to a time, on either side, and subtracting it. */
  private static void defineShift(
      Functions table, Param time, Param amount, BinaryOperator<Expr> add) {
    defineEitherWay(table, "+", time, amount, add);
    table.define("date_add", time, amount).as(a -> add.apply(a.get(0), a.get(1)));
    table.define("-", time, amount).as(a -> add.apply(a.get(0), negate(a.get(1))));
  }

  /** The least value of an integer type has no opposite in that type. */
  private static Expr negate(Expr amount) {
    return Functions.call(
        "-", amount.type().isInteger() ? Exprs.cast(amount, Type.BIGINT) : amount);
  }

  static void defineEitherWay(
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

  private static Builtin adder(Functions table, Failure failure, EachRow.Body body) {
    return table.builtin(
        "+", 10, failure, signature -> FiniteOnly.of(signature, new EachRow(body)));
  }

  private static long addInterval(Vector[] arguments, int row, Heap heap) {
    return Micros.plus(arguments[0].get(row), IntervalFunctions.at(arguments[1], row));
  }

  private static Expr addUnits(List<Expr> arguments) {
    DatePart unit = TimeFields.unit(TimeFields.part(arguments.get(0)));
    return Functions.call("+", arguments.get(2), IntervalFunctions.count(unit, arguments.get(1)));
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
