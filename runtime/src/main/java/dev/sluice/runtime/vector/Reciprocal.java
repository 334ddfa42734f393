package dev.sluice.runtime.vector;

import static dev.sluice.runtime.vector.Limbs.below;
import static dev.sluice.runtime.vector.Limbs.multiplyHigh;

/**
 * Divides 128 bits by 64, for which Java has no operator, by multiplying with the divisor's
 * reciprocal (Möller and Granlund, "Improved division by invariant integers", 2011). That is kept
 * for as long as the divisor stays the same. All numbers are unsigned.
 */
final class Reciprocal {
  private static final long LOW_HALF = 0xFFFFFFFFL;

  private long divisor;

  /** (2<sup>128</sup> - 1) / divisor, without its leading 2<sup>64</sup>. */
  private long inverse;

  /** The divisor has its highest bit set, and is above {@code high}. */
  long divide(long high, long low, long by) {
    if (by != divisor) {
      divisor = by;
      long upper = divideHalf(~by);
      inverse = upper << 32 | divideHalf((~by << 32 | LOW_HALF) - upper * by);
    }
    long fraction = inverse * high + low;
    long quotient = multiplyHigh(inverse, high) + high + below(fraction, low) + 1;
    long rest = low - quotient * by;
    long tooLarge = -below(fraction, rest);
    return quotient + tooLarge + 1 - below(rest + (by & tooLarge), by);
  }

  /** 32 bits of the inverse: the quotient of {@code high}, followed by 32 ones, and the divisor. */
  private long divideHalf(long high) {
    long top = divisor >>> 32;
    long guess = Long.divideUnsigned(high, top);
    long rest = high - guess * top;
    while (rest <= LOW_HALF
        && (guess > LOW_HALF || below(rest << 32 | LOW_HALF, guess * (divisor & LOW_HALF)) == 1)) {
      guess--;
      rest += top;
    }
    return guess;
  }
}
