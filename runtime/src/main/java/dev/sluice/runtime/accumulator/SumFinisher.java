package dev.sluice.runtime.accumulator;

import dev.sluice.runtime.plan.AggregateCall.Kind;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.VectorBuffer;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;

/** SUM and AVG, from the counts of rows and of NULLs, and then the words of a sum. */
record SumFinisher(Kind kind, Type argument) implements Finisher {
  private static final int SUM = 2;

  @Override
  public void finish(Batch states, VectorBuffer out) {
    long safe = largestSafeSum(out.type());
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
        writeLarge(out, row, ExactSum.value(states, SUM, row), divisor);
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
    return (states.column(SUM + 1).get(row) | states.column(states.width() - 1).get(row)) == 0;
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

  private void writeLarge(VectorBuffer out, int row, BigInteger unscaled, long divisor) {
    Type result = out.type();
    BigDecimal sum = new BigDecimal(unscaled, argument.scale());
    BigDecimal by = BigDecimal.valueOf(divisor);
    Numbers.write(
        out,
        row,
        result.isFloating()
            ? sum.divide(by, MathContext.DECIMAL128)
            : sum.divide(by, result.scale(), Numbers.rounding(result)));
  }
}
