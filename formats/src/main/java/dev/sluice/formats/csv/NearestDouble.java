package dev.sluice.formats.csv;

import java.math.BigInteger;
import java.util.Arrays;

/**
 * Rounds a decimal number to the nearest double with one multiplication, after Eisel and Lemire.
 * The digits are multiplied by the first 64 bits of the power of ten. That is too little by less
 * than two units in the last place, which can change the rounding only if the spare bits are all
 * ones or all zeros; those rare cases are left to the JDK.
 */
final class NearestDouble {
  private static final int MAX_POWER = 100;
  private static final int MAX_EXACT_POWER = 22;
  private static final long SPARE_BITS = 0x1FF;

  /** Ten to the power {@code i - MAX_POWER} is at least {@code FACTORS[i] * 2^SHIFTS[i]}. */
  private static final long[] FACTORS = new long[2 * MAX_POWER + 1];

  private static final int[] SHIFTS = new int[FACTORS.length];
  private static final double[] EXACT_POWERS = new double[MAX_EXACT_POWER + 1];

  static {
    int headroom = 4 * MAX_POWER + 64;
    for (int i = 0; i < FACTORS.length; i++) {
      BigInteger ten = BigInteger.TEN.pow(Math.abs(i - MAX_POWER));
      BigInteger scaled =
          i < MAX_POWER ? BigInteger.ONE.shiftLeft(headroom).divide(ten) : ten.shiftLeft(headroom);
      FACTORS[i] = scaled.shiftRight(scaled.bitLength() - 64).longValue();
      SHIFTS[i] = scaled.bitLength() - 64 - headroom;
    }
    Arrays.setAll(EXACT_POWERS, power -> BigInteger.TEN.pow(power).doubleValue());
  }

  private NearestDouble() {}

  /** The double nearest to the unsigned digits times a power of ten, or NaN if it cannot tell. */
  static double of(long digits, int power) {
    if (digits >>> 53 == 0 && Math.abs(power) <= MAX_EXACT_POWER) {
      return power < 0 ? digits / EXACT_POWERS[-power] : digits * EXACT_POWERS[power];
    }
    if (digits == 0 || Math.abs(power) > MAX_POWER) {
      return Double.NaN;
    }
    int zeros = Long.numberOfLeadingZeros(digits);
    long a = digits << zeros;
    long b = FACTORS[power + MAX_POWER];
    // Both top bits are set, so this makes the signed product the unsigned one.
    long high = Math.multiplyHigh(a, b) + a + b;
    if ((high & SPARE_BITS) == 0 || (high & SPARE_BITS) == SPARE_BITS) {
      return Double.NaN;
    }
    // The conversion rounds to nearest; the low bit keeps it from seeing a tie.
    return Math.scalb((double) (high >>> 1 | 1), 65 + SHIFTS[power + MAX_POWER] - zeros);
  }
}
