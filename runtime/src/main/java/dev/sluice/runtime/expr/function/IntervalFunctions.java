package dev.sluice.runtime.expr.function;

import static dev.sluice.runtime.expr.function.Param.DOUBLE;
import static dev.sluice.runtime.expr.function.Param.INT;
import static dev.sluice.runtime.expr.function.Param.INTERVAL;
import static dev.sluice.runtime.expr.function.Param.MICROS;
import static dev.sluice.runtime.expr.function.Param.MONTHS;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.expr.cast.DatePart;
import dev.sluice.runtime.expr.kernel.EachRow;
import dev.sluice.runtime.expr.kernel.Exact;
import dev.sluice.runtime.expr.kernel.Failure;
import dev.sluice.runtime.expr.kernel.Kernel;
import dev.sluice.runtime.expr.kernel.Micros;
import dev.sluice.runtime.expr.kernel.ScalarFunction;
import dev.sluice.runtime.expr.kernel.Signature;
import dev.sluice.runtime.vector.Interval;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Values;
import dev.sluice.runtime.vector.Vector;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;

/** Arithmetic on intervals, field by field, and the functions that carry between the fields. */
final class IntervalFunctions {
  /** The operators that are also operators on the lengths of their operands. */
  private enum Linear implements ScalarFunction {
    ADD,
    SUBTRACT,
    MULTIPLY;

    Op onLengths() {
      return Op.valueOf(name());
    }

    @Override
    public String sqlName() {
      return onLengths().sqlName();
    }

    @Override
    public Kernel kernel(Signature signature) {
      return new EachRow(
          (in, row, heap) -> {
            Interval left = at(in[0], row);
            Interval result =
                switch (this) {
                  case ADD -> left.plus(at(in[1], row));
                  case SUBTRACT -> left.plus(at(in[1], row).times(-1));
                  case MULTIPLY -> left.times(in[1].get(row));
                };
            return result.word(signature.result(), heap);
          });
    }

    @Override
    public Failure failure(Signature signature) {
      return Failure.OVERFLOW;
    }

    @Override
    public double cost(Signature signature) {
      return 15;
    }
  }

  private IntervalFunctions() {}

  static void define(Functions table) {
    for (Linear sum : List.of(Linear.ADD, Linear.SUBTRACT)) {
      table
          .define(sum.sqlName(), MONTHS, MONTHS)
          .as(a -> new Expr.Call(sum.onLengths(), a, Type.INTERVAL_MONTHS));
      table.define(sum.sqlName(), INTERVAL, INTERVAL).as(a -> new Expr.Call(sum, a, resultType(a)));
    }
    TimeArithmetic.defineEitherWay(
        table, "*", MONTHS, INT, (span, n) -> Exprs.call(Op.MULTIPLY, span.type(), span, n));
    TimeArithmetic.defineEitherWay(table, "*", INTERVAL, INT, IntervalFunctions::times);
    table.define("-", INTERVAL).as(a -> times(a.get(0), Coercion.integer(-1)));
    defineScaling(table.define("*", INTERVAL, DOUBLE), (span, x) -> span.scaled(x, 1));
    defineScaling(table.define("/", INTERVAL, DOUBLE), IntervalFunctions::divide);
    table.define("*", DOUBLE, INTERVAL).as(a -> Functions.call("*", a.get(1), a.get(0)));

    defineUnary(table, "abs", false, span -> span.signum() < 0 ? span.times(-1) : span);
    defineUnary(table, "justify_hours", false, IntervalFunctions::justifyHours);
    defineUnary(table, "justify_days", true, IntervalFunctions::justifyDays);
    defineUnary(table, "justify_interval", true, IntervalFunctions::justify);

    table
        .define("isfinite is_finite", INTERVAL)
        .neverFails()
        .eachWord(Type.BOOLEAN, (word, heap) -> 1);
    table.define("to_day_interval", MICROS).as(a -> a.get(0));
    table
        .define("to_day_interval", INTERVAL)
        .onlyOverflows()
        .eachRow(Type.INTERVAL_MICROS, (in, row, heap) -> at(in[0], row).length());
    for (String units :
        "years months weeks days hours minutes seconds milliseconds".split(" ", -1)) {
      table.define("to_" + units, INT).as(a -> count(TimeFields.part(units), a.get(0)));
    }
  }

  static Interval at(Vector column, int row) {
    return Interval.of(column.type(), column.get(row));
  }

  /** A whole number of some unit. */
  static Expr count(DatePart unit, Expr count) {
    Type type = unit.months() > 0 ? Type.INTERVAL_MONTHS : Type.INTERVAL_MICROS;
    Expr one = new Expr.Constant(Values.box(type, unit.months() + unit.micros()), type);
    return unit.micros() % Micros.DAY == 0
        ? Exprs.call(Op.MULTIPLY, type, one, count)
        : times(one, count);
  }

  /**
   * Just the length of a day-time interval, which is all that adding it to a timestamp needs. So
   * {@code t + n * INTERVAL '1 hour'} is arithmetic on words.
   */
  static Expr length(Expr span) {
    if (span instanceof Expr.Call call && call.function() instanceof Linear linear) {
      List<Expr> lengths = call.operands().stream().map(IntervalFunctions::length).toList();
      return new Expr.Call(linear.onLengths(), lengths, Type.INTERVAL_MICROS);
    }
    return span.type().isInterval() ? Exprs.cast(span, Type.INTERVAL_MICROS) : span;
  }

  private static Expr times(Expr span, Expr factor) {
    return Exprs.call(Linear.MULTIPLY, resultType(List.of(span)), span, factor);
  }

  private static Type resultType(List<Expr> arguments) {
    return arguments.stream().anyMatch(argument -> argument.type().countsMonths())
        ? Type.INTERVAL
        : Type.INTERVAL_DAY_TIME;
  }

  private static void defineScaling(
      Definition definition, BiFunction<Interval, Double, Interval> scale) {
    definition
        .costs(40)
        .kernel(
            IntervalFunctions::resultType,
            signature ->
                new EachRow(
                    (in, row, heap) ->
                        scale
                            .apply(at(in[0], row), in[1].getDouble(row))
                            .word(signature.result(), heap)));
  }

  private static void defineUnary(
      Functions table, String name, boolean makesMonths, UnaryOperator<Interval> body) {
    table
        .define(name, INTERVAL)
        .onlyOverflows()
        .kernel(
            a -> makesMonths ? Type.INTERVAL : resultType(a),
            signature ->
                new EachRow(
                    (in, row, heap) -> body.apply(at(in[0], row)).word(signature.result(), heap)));
  }

  private static Interval divide(Interval span, double divisor) {
    if (divisor == 0) {
      throw Exact.divisionByZero();
    }
    return span.scaled(1, divisor);
  }

  private static Interval justifyHours(Interval span) {
    long[] split = carry(span.days(), span.micros(), Micros.DAY);
    return Interval.of(span.months(), split[0], split[1]);
  }

  private static Interval justifyDays(Interval span) {
    long[] split = carry(span.months(), span.days(), Interval.DAYS_PER_MONTH);
    return Interval.of(split[0], split[1], span.micros());
  }

  private static Interval justify(Interval span) {
    long days = (long) span.months() * Interval.DAYS_PER_MONTH + span.days();
    long[] split = carry(days, span.micros(), Micros.DAY);
    return Interval.of(
        split[0] / Interval.DAYS_PER_MONTH, split[0] % Interval.DAYS_PER_MONTH, split[1]);
  }

  /**
   * The same amount in a larger and a smaller unit, with one sign and as few as can be of the
   * latter.
   */
  private static long[] carry(long large, long small, long ratio) {
    long whole = large + small / ratio;
    long rest = small % ratio;
    long borrow = Long.signum(whole) == -Long.signum(rest) ? Long.signum(whole) : 0;
    return new long[] {whole - borrow, rest + borrow * ratio};
  }
}
