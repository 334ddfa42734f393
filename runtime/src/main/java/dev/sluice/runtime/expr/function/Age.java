package dev.sluice.runtime.expr.function;

import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.expr.cast.DatePart;
import dev.sluice.runtime.expr.kernel.EachRow;
import dev.sluice.runtime.expr.kernel.Failure;
import dev.sluice.runtime.expr.kernel.Kernel;
import dev.sluice.runtime.expr.kernel.Micros;
import dev.sluice.runtime.expr.kernel.ScalarFunction;
import dev.sluice.runtime.expr.kernel.Signature;
import dev.sluice.runtime.vector.Type;
import java.util.function.UnaryOperator;

/**
 * PostgreSQL's age: the whole months from one timestamp to another, and the time that is left. No
 * type holds both, so it serves to have a field taken from it, as in {@code extract(year FROM
 * age(born))}.
 */
enum Age implements ScalarFunction {
  /** Fails unless it is whole months. */
  WHOLE,
  MONTHS,
  REST;

  static void define(Functions table) {
    table
        .define("age", Param.TIMESTAMP, Param.TIMESTAMP)
        .as(a -> new Expr.Call(WHOLE, a, Type.INTERVAL_MONTHS));
    table
        .define("age", Param.TIMESTAMP)
        .as(a -> Functions.call("age", Functions.call("current_date"), a.get(0)));
    table.define("to_day_interval", Param.MICROS).as(a -> a.get(0));
    table.define("to_day_interval", Param.MONTHS).as(a -> sumOfHalves(a.get(0), Age::inDays));
  }

  /** A measure of an interval; of an age, the sum of the measures of its two halves. */
  static Expr sumOfHalves(Expr time, UnaryOperator<Expr> measure) {
    Expr months = halfWith(DatePart.MONTH, time);
    Expr sum = measure.apply(months);
    return months.equals(time)
        ? sum
        : Exprs.call(Op.ADD, sum.type(), sum, measure.apply(halfWith(DatePart.DAY, time)));
  }

  /** Where months and days must be compared, PostgreSQL counts 30 days a month. */
  private static Expr inDays(Expr interval) {
    if (interval.type().equals(Type.INTERVAL_MICROS)) {
      return interval;
    }
    Expr years = Functions.call("year", interval);
    Expr months = Functions.call("month", interval);
    return Functions.call(
        "+",
        Functions.call("*", TimeArithmetic.interval(DatePart.DAY, years), Coercion.integer(360)),
        Functions.call("*", TimeArithmetic.interval(DatePart.DAY, months), Coercion.integer(30)));
  }

  /** The half of an age that has a field; any other expression as it is. */
  static Expr halfWith(DatePart field, Expr time) {
    if (!(time instanceof Expr.Call call && call.function() == WHOLE) || !field.isUnit()) {
      return time;
    }
    return field.months() > 0
        ? new Expr.Call(MONTHS, call.operands(), Type.INTERVAL_MONTHS)
        : new Expr.Call(REST, call.operands(), Type.INTERVAL_MICROS);
  }

  @Override
  public String sqlName() {
    return "age";
  }

  @Override
  public Kernel kernel(Signature signature) {
    return new EachRow(
        (in, row, heap) -> {
          long a = in[0].get(row);
          long b = in[1].get(row);
          return a >= b ? between(b, a) : -between(a, b);
        });
  }

  @Override
  public Failure failure(Signature signature) {
    return this == WHOLE ? Failure.ERROR : Failure.NONE;
  }

  @Override
  public double cost(Signature signature) {
    return 30;
  }

  /** If days must be borrowed, the earlier timestamp's month lends them. */
  private long between(long earlier, long later) {
    long months = month(later) - month(earlier);
    long rest = intoMonth(later) - intoMonth(earlier);
    if (rest < 0) {
      months--;
      rest +=
          (Days.firstOfMonth(month(earlier) + 1) - Days.firstOfMonth(month(earlier))) * Micros.DAY;
    }
    if (this == WHOLE && rest != 0) {
      throw SluiceException.unsupported(
          "an age of both months and days. Take one field, as in extract(year FROM age(a, b)), or subtract");
    }
    return this == REST ? rest : months;
  }

  private static long month(long timestamp) {
    return Days.monthNumber(Math.floorDiv(timestamp, Micros.DAY));
  }

  private static long intoMonth(long timestamp) {
    return timestamp - Days.firstOfMonth(month(timestamp)) * Micros.DAY;
  }
}
