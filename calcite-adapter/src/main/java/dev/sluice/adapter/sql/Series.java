package dev.sluice.adapter.sql;

import dev.sluice.rules.function.Literals;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.table.PartReader;
import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.VectorBuffer;
import java.math.BigInteger;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Period;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.LongUnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;

/** The table of {@code generate_series} and {@code range}: numbers or timestamps at even steps. */
final class Series implements Table {
  /** The first includes its end, the second does not. */
  static final List<String> FUNCTIONS = List.of("generate_series", "range");

  private static final int READ_ROWS = 4096;
  private static final long MIN_PART_ROWS = 65_536;
  private static final long MAX_PARTS = 65_536;

  private final Field field;
  private final long rows;
  private final long partRows;
  private final LongUnaryOperator wordAt;

  private Series(Field field, long rows, LongUnaryOperator wordAt) {
    this.field = field;
    this.rows = rows;
    this.partRows = Math.max(MIN_PART_ROWS, rows / MAX_PARTS);
    this.wordAt = wordAt;
  }

  /** From the arguments (end), (start, end) or (start, end, step). */
  static Series of(String function, List<RexNode> arguments) {
    List<Object> values = new ArrayList<>();
    for (RexNode argument : arguments) {
      Object value = argument instanceof RexLiteral literal ? Literals.value(literal) : null;
      if (value == null) {
        throw SluiceException.unsupported(function + " with arguments that are not constants");
      }
      values.add(value instanceof LocalDate date ? date.atStartOfDay() : value);
    }
    boolean inclusive = function.equals(FUNCTIONS.get(0));
    if (values.size() <= 3 && arguments.stream().allMatch(a -> Coercion.typeOf(a).isInteger())) {
      long[] n = values.stream().mapToLong(value -> ((Number) value).longValue()).toArray();
      Field field = new Field(function, Type.BIGINT);
      return n.length == 1
          ? even(field, 0, n[0], 1, inclusive)
          : even(field, n[0], n[1], n.length == 3 ? n[2] : 1, inclusive);
    }
    if (values.size() == 3
        && values.get(0) instanceof LocalDateTime start
        && values.get(1) instanceof LocalDateTime end) {
      Field field = new Field(function, Type.TIMESTAMP);
      if (values.get(2) instanceof Duration step) {
        return even(
            field, micros(start), micros(end), TimeUnit.MICROSECONDS.convert(step), inclusive);
      }
      if (values.get(2) instanceof Period step) {
        return monthly(field, start, end, step.toTotalMonths(), inclusive);
      }
    }
    throw new SluiceException(
        ErrorCode.INVALID_ARGUMENT,
        function + " takes up to three integers, or two dates or timestamps and an interval");
  }

  private static Series even(Field field, long start, long end, long step, boolean inclusive) {
    requireStep(step);
    BigInteger span =
        BigInteger.valueOf(end)
            .subtract(BigInteger.valueOf(start))
            .multiply(BigInteger.valueOf(Long.signum(step)))
            .subtract(inclusive ? BigInteger.ZERO : BigInteger.ONE);
    BigInteger steps = span.divide(BigInteger.valueOf(step).abs());
    if (steps.bitLength() >= Long.SIZE - 2) {
      throw new SluiceException(ErrorCode.INVALID_ARGUMENT, "The series has too many rows");
    }
    return new Series(field, span.signum() < 0 ? 0 : steps.longValue() + 1, i -> start + i * step);
  }

  /** Each step starts from the last, as in PostgreSQL: 31 January, 29 February, 29 March. */
  private static Series monthly(
      Field field, LocalDateTime start, LocalDateTime end, long months, boolean inclusive) {
    requireStep(months);
    long[] words =
        Stream.iterate(
                start,
                at -> Long.signum(months) * at.compareTo(end) < (inclusive ? 1 : 0),
                at -> at.plusMonths(months))
            .mapToLong(Series::micros)
            .toArray();
    return new Series(field, words.length, i -> words[(int) i]);
  }

  private static void requireStep(long step) {
    if (step == 0) {
      throw new SluiceException(ErrorCode.INVALID_ARGUMENT, "The step of a series cannot be zero");
    }
  }

  private static long micros(LocalDateTime time) {
    return TimeUnit.MICROSECONDS.convert(Duration.between(LocalDate.EPOCH.atStartOfDay(), time));
  }

  @Override
  public String name() {
    return field.name();
  }

  @Override
  public List<Field> fields() {
    return List.of(field);
  }

  @Override
  public int partCount() {
    return (int) ((rows + partRows - 1) / partRows);
  }

  @Override
  public long rowCount(int part) {
    return Math.min(partRows, rows - part * partRows);
  }

  /** Computing the values is cheaper than keeping them. */
  @Override
  public boolean isCacheable() {
    return false;
  }

  @Override
  public PartReader open(int part, int[] columns, Reservation memory) {
    VectorBuffer buffer = new VectorBuffer(memory, field.type(), READ_ROWS);
    long end = part * partRows + rowCount(part);
    return new PartReader() {
      private long next = part * partRows;

      @Override
      public @Nullable Batch next() {
        int count = (int) Math.min(READ_ROWS, end - next);
        for (int row = 0; row < count; row++) {
          buffer.set(row, wordAt.applyAsLong(next++));
        }
        return count == 0 ? null : new Batch(count, buffer.view()).select(columns);
      }

      @Override
      public void close() {
        buffer.close();
      }
    };
  }
}
