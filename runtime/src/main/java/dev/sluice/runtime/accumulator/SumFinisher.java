package dev.sluice.runtime.accumulator;

import dev.sluice.runtime.plan.AggregateCall.Kind;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.VectorBuffer;
import dev.sluice.runtime.vector.WideDecimal;
import java.math.MathContext;

/** SUM and AVG, from the counts of rows and of NULLs, and then the words of a sum. */
record SumFinisher(Kind kind, Type argument) implements Finisher {
  private static final int SUM = 2;

  @Override
  public void finish(Batch states, VectorBuffer out) {
    long safe = largestSafeSum(out.type());
    long[] digits = new long[states.width() - SUM];
    WideDecimal sum = new WideDecimal();
    WideDecimal by = new WideDecimal();
    for (int row = 0; row < states.rows(); row++) {
      long count = Finisher.valueCount(states, row);
      long divisor = kind == Kind.AVG ? count : 1;
      long low = states.column(SUM).get(row);
      if (count == 0 && kind != Kind.SUM_OR_ZERO) {
        out.setNull(row);
      } else if (argument.isFloating()) {
        Numbers.write(out, row, Double.longBitsToDouble(low) / divisor);
      } else if (low <= safe && low >= -safe && hasOneDigit(states, row)) {
        writeSmall(out, row, low, divisor);
      } else {
        for (int d = 0; d < digits.length; d++) {
          digits[d] = states.column(SUM + d).get(row);
        }
        writeLarge(out, row, sum.set(digits, argument.scale()), by.set(divisor, 0));
      }
    }
  }

  /** The greatest sum that still fits in the result's word once it has the result's scale. */
  private long largestSafeSum(Type result) {
    int places = result.scale() - argument.scale();
    if (result.isFloating()) {
      return 1L << 53;
    }
    if (places < 0 || places > Decimals.MAX_INLINE_PRECISION) {
      return -1;
    }
    return Numbers.largestWord(result) / (long) Numbers.powerOfTen(places);
  }

  private static boolean hasOneDigit(Batch states, int row) {
    long higher = 0;
    for (int c = SUM + 1; c < states.width(); c++) {
      higher |= states.column(c).get(row);
    }
    return higher == 0;
  }

  private void writeSmall(VectorBuffer out, int row, long sum, long divisor) {
    Type result = out.type();
    if (result.isFloating()) {
      Numbers.write(out, row, sum / (divisor * Numbers.powerOfTen(argument.scale())));
      return;
    }
    long scaled = sum * (long) Numbers.powerOfTen(result.scale() - argument.scale());
    if (divisor == 1) {
      out.set(row, scaled);
      return;
    }
    boolean roundsAway = !result.isInteger() && 2 * Math.abs(scaled % divisor) >= divisor;
    out.set(row, scaled / divisor + (roundsAway ? Long.signum(scaled) : 0));
  }

  private static void writeLarge(VectorBuffer out, int row, WideDecimal sum, WideDecimal divisor) {
    Type result = out.type();
    if (result.isFloating()) {
      Numbers.write(
          out, row, sum.toBigDecimal().divide(divisor.toBigDecimal(), MathContext.DECIMAL128));
      return;
    }
    sum.divide(divisor, result.scale(), Numbers.rounding(result));
    if (result.kind() == Type.Kind.DECIMAL && sum.roundsInto(result)) {
      out.set(row, sum.word(result, out.heap()));
    } else {
      Numbers.write(out, row, sum.toBigDecimal());
    }
  }
}
