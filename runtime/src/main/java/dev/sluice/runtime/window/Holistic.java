package dev.sluice.runtime.window;

import dev.sluice.runtime.accumulator.Numbers;
import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.plan.AggregateCall.Kind;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Infinity;
import dev.sluice.runtime.vector.Interval;
import dev.sluice.runtime.vector.Text;
import dev.sluice.runtime.vector.TextBuilder;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Computes the aggregates that need all their values, in order: see {@link Kind#isHolistic}. */
record Holistic(AggregateCall call) {
  /** The word of a text of one byte. */
  private static final long COMMA = 1L << 56 | ',';

  /** Numbered rows of a value that is not NULL, and for STRING_AGG perhaps a separator. */
  interface Sequence {
    /** The rows from one number up to another, or at least the first. Ends the last answer. */
    Batch read(long from, long to);
  }

  /** The columns of the input that a sequence has. */
  List<Integer> columns() {
    return call.kind() == Kind.STRING_AGG ? call.arguments() : call.arguments().subList(0, 1);
  }

  /** Whether the result for a frame that moves takes a look at every value in it. */
  boolean readsAll() {
    return call.kind() == Kind.STRING_AGG;
  }

  /** Writes the result for row {@code i} of the input from the values in a range. */
  void write(Sequence values, long from, long to, Batch input, int i, VectorBuffer out) {
    if (call.kind() == Kind.COUNT_DISTINCT) {
      out.set(i, Tally.of(values, from, to).distinct());
    } else if (from == to) {
      out.setNull(i);
    } else if (call.kind() == Kind.STRING_AGG) {
      concatenate(values, from, to, out, i);
    } else if (call.kind() == Kind.FIRST_IN_ORDER) {
      pick(values, from, out, i);
    } else if (call.kind() == Kind.MODE) {
      pick(values, Tally.of(values, from, to).mostFrequent(), out, i);
    } else {
      BigDecimal fraction = fraction(input, i);
      if (fraction == null) {
        out.setNull(i);
      } else if (call.kind() == Kind.PERCENTILE_CONT) {
        interpolate(values, from, fraction.multiply(BigDecimal.valueOf(to - from - 1)), out, i);
      } else {
        BigDecimal share = fraction.multiply(BigDecimal.valueOf(to - from));
        long count = share.setScale(0, RoundingMode.CEILING).longValue();
        pick(values, from + Math.max(0, count - 1), out, i);
      }
    }
  }

  private @Nullable BigDecimal fraction(Batch input, int i) {
    if (call.arguments().size() == 1) {
      return BigDecimal.valueOf(5, 1);
    }
    Vector column = input.column(call.arguments().get(1));
    if (column.isNull(i)) {
      return null;
    }
    double fraction = Numbers.toDouble(column.type(), column.get(i));
    if (!(fraction >= 0 && fraction <= 1)) {
      throw new SluiceException(
          ErrorCode.INVALID_ARGUMENT,
          "The fraction of a percentile must be from 0 to 1, but is " + fraction);
    }
    return column.type().isFloating()
        ? BigDecimal.valueOf(fraction)
        : Numbers.toBigDecimal(column.type(), column.get(i)).min(BigDecimal.ONE);
  }

  private static Vector valueAt(Sequence values, long number) {
    return values.read(number, number + 1).column(0);
  }

  private static void pick(Sequence values, long number, VectorBuffer out, int i) {
    Results.copy(valueAt(values, number), 0, out, i);
  }

  private static void interpolate(
      Sequence values, long from, BigDecimal place, VectorBuffer out, int i) {
    long below = from + place.longValue();
    BigDecimal weight = place.subtract(BigDecimal.valueOf(place.longValue()));
    long above = below + weight.signum();
    if (out.type().isFloating()) {
      double a = toDouble(valueAt(values, below));
      double b = toDouble(valueAt(values, above));
      double share = weight.doubleValue();
      Numbers.write(out, i, a == b ? a : a * (1 - share) + b * share);
    } else if (out.type().isInterval() && out.type().usesHeap()) {
      Interval a = Interval.of(out.type(), valueAt(values, below).get(0));
      Interval b = Interval.of(out.type(), valueAt(values, above).get(0));
      Interval between = a.plus(b.plus(a.times(-1)).scaled(weight.doubleValue(), 1));
      out.set(i, between.word(out.type(), out.heap()));
    } else if (infinity(valueAt(values, below)) != 0 || infinity(valueAt(values, above)) != 0) {
      int sign = infinity(valueAt(values, below)) < 0 ? -1 : 1;
      out.set(i, Infinity.word(out.type(), sign));
    } else {
      BigDecimal a = toExact(valueAt(values, below), out.type());
      BigDecimal b = toExact(valueAt(values, above), out.type());
      Numbers.write(out, i, a.add(b.subtract(a).multiply(weight)));
    }
  }

  private static int infinity(Vector value) {
    return value.type().isMoment() ? Infinity.sign(value.type(), value.get(0)) : 0;
  }

  private static double toDouble(Vector value) {
    return Numbers.toDouble(value.type(), value.get(0));
  }

  private static BigDecimal toExact(Vector value, Type result) {
    BigDecimal exact = Numbers.toBigDecimal(value.type(), value.get(0));
    boolean daysToMicros = value.type().equals(Type.DATE) && !result.equals(Type.DATE);
    return daysToMicros ? exact.multiply(BigDecimal.valueOf(Distance.MICROS_PER_DAY)) : exact;
  }

  /** Measures first, so that the text is written once, or refused before any of it is. */
  private static void concatenate(Sequence values, long from, long to, VectorBuffer out, int i) {
    long bytes = 0;
    for (long number = from; number < to && bytes <= Heap.MAX_LENGTH; ) {
      CancelPoint.check();
      Batch batch = values.read(number, to);
      for (int row = 0; row < batch.rows(); row++, number++) {
        bytes += number > from ? Text.length(separator(batch, row)) : 0;
        bytes += Text.length(batch.column(0).get(row));
      }
    }
    TextBuilder text = new TextBuilder(out.heap(), bytes);
    for (long number = from; number < to; ) {
      CancelPoint.check();
      Batch batch = values.read(number, to);
      for (int row = 0; row < batch.rows(); row++, number++) {
        text.appendWord(number > from ? separator(batch, row) : 0);
        text.appendWord(batch.column(0).get(row));
      }
    }
    out.set(i, text.build());
  }

  private static long separator(Batch values, int row) {
    return values.width() == 1 ? COMMA : values.column(1).get(row);
  }
}
