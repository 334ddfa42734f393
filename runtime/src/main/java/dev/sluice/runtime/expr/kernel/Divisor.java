package dev.sluice.runtime.expr.kernel;

import dev.sluice.runtime.memory.Memory;
import java.math.BigInteger;

/**
 * Divides by a constant of 2 or more without a divide instruction: it multiplies by the reciprocal,
 * rounded up and scaled by a power of two, and shifts the scale out again. In small, n / 7 is (n *
 * 37) >> 8 for every n below 90, because 37 / 256 is just above 1 / 7.
 */
final class Divisor {
  private final long divisor;
  private final int shift;

  /** The lower 64 bits of the scaled reciprocal, which read as 2<sup>64</sup> too little. */
  private final long reciprocal;

  /**
   * The reciprocal scaled by 2<sup>32 + shift</sup>, which serves dividends from 0 to
   * 2<sup>31</sup>.
   */
  private final long shortReciprocal;

  private boolean allShort;

  Divisor(long divisor) {
    this.divisor = divisor;
    this.shift = 63 - Long.numberOfLeadingZeros(divisor - 1);
    BigInteger scale = BigInteger.ONE.shiftLeft(64 + shift);
    this.reciprocal = scale.divide(BigInteger.valueOf(divisor)).longValue() + 1;
    this.allShort = divisor <= Integer.MAX_VALUE;
    this.shortReciprocal = allShort ? (1L << (32 + shift)) / divisor + 1 : 0;
  }

  void quotients(long from, long to, int rows) {
    long m = reciprocal;
    int s = shift;
    for (int row = 0; row < rows; row++) {
      Memory.putWord(to, row, quotient(Memory.getWord(from, row), m, s));
    }
  }

  void remainders(long from, long to, int rows) {
    allShort = allShort && shortRemainders(from, to, rows);
    if (!allShort) {
      longRemainders(from, to, rows);
    }
  }

  /** False if a dividend was negative or too large. */
  private boolean shortRemainders(long from, long to, int rows) {
    long d = divisor;
    long m = shortReciprocal;
    int s = 32 + shift;
    long seen = 0;
    for (int row = 0; row < rows; row++) {
      long n = Memory.getWord(from, row);
      Memory.putWord(to, row, n - d * ((n * m) >>> s));
      seen |= n;
    }
    return seen >>> 31 == 0;
  }

  private void longRemainders(long from, long to, int rows) {
    long d = divisor;
    long m = reciprocal;
    int s = shift;
    for (int row = 0; row < rows; row++) {
      long n = Memory.getWord(from, row);
      Memory.putWord(to, row, n - d * quotient(n, m, s));
    }
  }

  /** The shift rounds down, so a negative quotient gets 1 back. */
  private static long quotient(long n, long reciprocal, int shift) {
    return ((n + Math.multiplyHigh(reciprocal, n)) >> shift) - (n >> 63);
  }
}
