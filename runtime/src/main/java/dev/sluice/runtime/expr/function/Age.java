package dev.sluice.runtime.expr.function;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.kernel.EachRow;
import dev.sluice.runtime.expr.kernel.Failure;
import dev.sluice.runtime.expr.kernel.FiniteOnly;
import dev.sluice.runtime.expr.kernel.Kernel;
import dev.sluice.runtime.expr.kernel.Micros;
import dev.sluice.runtime.vector.Interval;
import dev.sluice.runtime.vector.Type;

/** PostgreSQL's age: the whole months from one timestamp to another, and the days and time left. */
final class Age {
  private Age() {}

  static void define(Functions table) {
    Kernel rows =
        new EachRow(
            (in, row, heap) -> {
              long a = in[0].get(row);
              long b = in[1].get(row);
              return (a >= b ? between(b, a) : between(a, b).times(-1)).word(Type.INTERVAL, heap);
            });
    Builtin age = table.builtin("age", 40, Failure.OVERFLOW, s -> FiniteOnly.ofDistance(rows));
    table
        .define("age", Param.TIMESTAMP, Param.TIMESTAMP)
        .as(a -> new Expr.Call(age, a, Type.INTERVAL));
    table
        .define("age", Param.TIMESTAMP)
        .as(a -> Functions.call("age", Functions.call("current_date"), a.get(0)));
  }

  /** If days must be borrowed, the earlier timestamp's month lends them. */
  private static Interval between(long earlier, long later) {
    long months = month(later) - month(earlier);
    long rest = intoMonth(later) - intoMonth(earlier);
    if (rest < 0) {
      months--;
      rest +=
          (Days.firstOfMonth(month(earlier) + 1) - Days.firstOfMonth(month(earlier))) * Micros.DAY;
    }
    return Interval.of(months, rest / Micros.DAY, rest % Micros.DAY);
  }

  private static long month(long timestamp) {
    return Days.monthNumber(Math.floorDiv(timestamp, Micros.DAY));
  }

  private static long intoMonth(long timestamp) {
    return timestamp - Days.firstOfMonth(month(timestamp)) * Micros.DAY;
  }
}
