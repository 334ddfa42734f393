package dev.sluice.runtime.expr.function;

import static dev.sluice.runtime.expr.function.Param.ANY;
import static dev.sluice.runtime.expr.function.Param.DOUBLE;
import static dev.sluice.runtime.expr.function.Param.INSTANT;
import static dev.sluice.runtime.expr.function.Param.INT;
import static dev.sluice.runtime.expr.function.Param.MICROS;
import static dev.sluice.runtime.expr.function.Param.TEXT;
import static dev.sluice.runtime.expr.function.Param.TIMESTAMP;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.cast.DatePart;
import dev.sluice.runtime.expr.cast.ValueText;
import dev.sluice.runtime.expr.cast.Zones;
import dev.sluice.runtime.expr.kernel.Exact;
import dev.sluice.runtime.expr.kernel.Micros;
import dev.sluice.runtime.vector.Infinity;
import dev.sluice.runtime.vector.Interval;
import dev.sluice.runtime.vector.Type;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.TemporalAdjusters;

/** Functions that make dates and times: from the clock, from numbers, or from other times. */
final class TimeConstructors {
  private TimeConstructors() {}

  static void define(Functions table) {
    defineClock(table, "now current_timestamp statement_timestamp", Type.TIMESTAMP_TZ);
    defineClock(table, "localtimestamp", Type.TIMESTAMP);
    defineClock(table, "current_date today", Type.DATE);
    defineClock(table, "current_time localtime", Type.TIME);

    table.define("make_date", INT, INT, INT).boxed(Type.DATE, TimeConstructors::date);
    table.define("make_time", INT, INT, DOUBLE).boxed(Type.TIME, row -> time(row, 0));
    table
        .define("make_timestamp", INT, INT, INT, INT, INT, DOUBLE)
        .boxed(Type.TIMESTAMP, row -> date(row).atTime(time(row, 3)));
    table
        .define("to_timestamp from_unixtime", DOUBLE)
        .eachWord(Type.TIMESTAMP_TZ, (word, heap) -> sinceEpoch(Double.longBitsToDouble(word)));
    table
        .define("to_unixtime", TIMESTAMP)
        .as(a -> Exprs.cast(Functions.call("epoch", a), Type.DOUBLE));
    table.define("date", ANY).as(a -> Coercion.cast(a.get(0), Type.DATE));
    table
        .define("last_day last_day_of_month", TIMESTAMP)
        .neverFails()
        .boxed(
            Type.DATE,
            row ->
                row.get(0, LocalDateTime.class)
                    .toLocalDate()
                    .with(TemporalAdjusters.lastDayOfMonth()));
    table
        .define("date_bin", MICROS, TIMESTAMP, TIMESTAMP)
        .eachRow(
            Type.TIMESTAMP, (in, row, heap) -> bin(in[0].get(row), in[1].get(row), in[2].get(row)));

    defineBuckets(table);

    table
        .define("epoch_ms", INT)
        .as(
            a ->
                Functions.call(
                    "+",
                    new Expr.Constant(LocalDate.EPOCH, Type.DATE),
                    Functions.call("to_milliseconds", a)));
    table
        .define("epoch_ms", TIMESTAMP)
        .neverFails()
        .eachWord(Type.BIGINT, (word, heap) -> Math.floorDiv(word, Micros.MILLISECOND));
    table
        .define("yearweek", TIMESTAMP)
        .neverFails()
        .eachWord(
            Type.BIGINT,
            (word, heap) -> {
              long day = Math.floorDiv(word, Micros.DAY);
              return 100 * Days.field(DatePart.ISOYEAR, day) + Days.field(DatePart.WEEK, day);
            });
    table
        .define("timezone", TEXT, INSTANT)
        .boxed(
            Type.TIMESTAMP,
            row -> LocalDateTime.ofInstant(row.get(1, Instant.class), Zones.of(row.text(0))));
    table
        .define("timezone", TEXT, TIMESTAMP)
        .boxed(
            Type.TIMESTAMP_TZ,
            row ->
                row.get(1, LocalDateTime.class)
                    .atZone(Zones.of(row.text(0)))
                    .withLaterOffsetAtOverlap()
                    .toInstant());
  }

  /**
   * DuckDB's buckets count from Monday, 3 January 2000, or if they are months, from its first day.
   */
  private static void defineBuckets(Functions table) {
    LocalDate origin = LocalDate.of(2000, 1, 3);
    table
        .define("time_bucket", MICROS, TIMESTAMP, TIMESTAMP)
        .defaults(new Expr.Constant(origin, Type.DATE))
        .as(a -> Functions.call("date_bin", a));
    table
        .define("time_bucket", Param.INTERVAL, TIMESTAMP)
        .eachRow(
            Type.TIMESTAMP,
            (in, row, heap) -> {
              Interval width = IntervalFunctions.at(in[0], row);
              long timestamp = in[1].get(row);
              if (width.months() == 0) {
                return bin(width.length(), timestamp, origin.toEpochDay() * Micros.DAY);
              }
              long months = width.word(Type.INTERVAL_MONTHS, heap);
              long month =
                  bin(months, Days.monthNumber(Math.floorDiv(timestamp, Micros.DAY)), 12 * 2000);
              return Micros.timestamp(Days.firstOfMonth(month), 0);
            });
    table
        .define("time_bucket", Param.INTERVAL, Param.DATE)
        .as(
            a ->
                Exprs.cast(
                    Functions.call("time_bucket", a.get(0), Exprs.cast(a.get(1), Type.TIMESTAMP)),
                    Type.DATE));
  }

  private static void defineClock(Functions table, String names, Type type) {
    table.define(names).as(a -> Exprs.cast(new Expr.Now(), type));
  }

  /** There is no year 0: -1 is 1 BC. */
  private static LocalDate date(Row row) {
    int year = Math.toIntExact(row.integer(0));
    if (year == 0) {
      throw Functions.invalid("There is no year 0");
    }
    LocalDate date =
        LocalDate.of(
            year < 0 ? year + 1 : year,
            Math.toIntExact(row.integer(1)),
            Math.toIntExact(row.integer(2)));
    Exact.checked(Type.DATE, date.toEpochDay());
    return date;
  }

  private static LocalTime time(Row row, int first) {
    double seconds = row.real(first + 2);
    if (!(seconds >= 0 && seconds < 60)) {
      throw Functions.invalid("A minute has no second " + ValueText.of(seconds));
    }
    return LocalTime.of(
            Math.toIntExact(row.integer(first)), Math.toIntExact(row.integer(first + 1)))
        .plusNanos(1000 * Math.round(seconds * Micros.SECOND));
  }

  private static long sinceEpoch(double seconds) {
    if (Double.isInfinite(seconds)) {
      return Infinity.word(Type.TIMESTAMP_TZ, seconds > 0 ? 1 : -1);
    }
    double micros = Math.rint(seconds * Micros.SECOND);
    if (!(Math.abs(micros) < 0x1p63)) {
      throw Exact.outOfRange(ValueText.of(seconds), Type.TIMESTAMP_TZ);
    }
    return (long) micros;
  }

  private static long bin(long stride, long timestamp, long origin) {
    if (stride <= 0) {
      throw Functions.invalid("The step of date_bin or time_bucket must be above 0");
    }
    return timestamp
        - Math.floorMod(Math.floorMod(timestamp, stride) - Math.floorMod(origin, stride), stride);
  }
}
