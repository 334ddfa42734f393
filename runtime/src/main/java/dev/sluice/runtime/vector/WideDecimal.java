package dev.sluice.runtime.vector;

import dev.sluice.runtime.memory.Memory;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.nio.ByteBuffer;

/**
 * An exact number that needs more than a word. It does what BigDecimal does, but in place and
 * straight from and to the words of a column, so it serves one thread and allocates nothing.
 */
public final class WideDecimal {
  /** Up to the power that a dividend of 76 digits may be multiplied by. */
  private static final Limbs[] POWERS_OF_TEN = new Limbs[2 * Decimals.QUOTIENT_PRECISION + 1];

  /** Each power of ten as the nearest double, and what that leaves out. */
  private static final double[][] SPLIT_POWERS = new double[Decimals.MAX_PRECISION + 1][];

  static {
    POWERS_OF_TEN[0] = new Limbs().set(1);
    for (int i = 1; i < POWERS_OF_TEN.length; i++) {
      POWERS_OF_TEN[i] = new Limbs().set(POWERS_OF_TEN[i - 1]);
      POWERS_OF_TEN[i].multiply(10);
    }
    for (int i = 0; i < SPLIT_POWERS.length; i++) {
      BigInteger power = BigInteger.TEN.pow(i);
      BigInteger near = new BigDecimal(power.doubleValue()).toBigInteger();
      SPLIT_POWERS[i] = new double[] {near.doubleValue(), power.subtract(near).doubleValue()};
    }
  }

  private final Limbs divisor = new Limbs();
  private final Reciprocal reciprocal = new Reciprocal();
  private Limbs magnitude = new Limbs();
  private Limbs spare = new Limbs();
  private boolean negative;
  private int scale;

  /** Takes a value of an exact type. Dates and times count in their own units. */
  public WideDecimal set(Type type, long word) {
    if (!type.usesHeap() || !Heap.isReference(word)) {
      return set(word, type.scale());
    }
    int count = Decimals.limbCount(word);
    for (int i = 0; i < count; i++) {
      magnitude.limbs[i] = Memory.getWord(Heap.address(word), i);
    }
    return fromTwosComplement(count, type.scale());
  }

  public WideDecimal set(long unscaled, int places) {
    magnitude.set(Math.abs(unscaled));
    negative = unscaled < 0;
    scale = places;
    return this;
  }

  /** Takes a number in base 2<sup>64</sup> whose digits, lowest first, are signed. */
  public WideDecimal set(long[] digits, int places) {
    long borrow = 0;
    for (int i = 0; i < digits.length; i++) {
      magnitude.limbs[i] = digits[i] + borrow;
      borrow = digits[i] < 0 || magnitude.limbs[i] < 0 ? -1 : 0;
    }
    magnitude.limbs[digits.length] = borrow;
    return fromTwosComplement(digits.length + 1, places);
  }

  public int signum() {
    return magnitude.size == 0 ? 0 : negative ? -1 : 1;
  }

  public WideDecimal negate() {
    negative = !negative;
    return this;
  }

  /** Adds a number, which may be given more places on the way. */
  public WideDecimal add(WideDecimal other) {
    align(other);
    if (negative == other.negative) {
      magnitude.add(other.magnitude);
    } else if (magnitude.compareTo(other.magnitude) >= 0) {
      magnitude.setDifference(magnitude, other.magnitude);
    } else {
      magnitude.setDifference(other.magnitude, magnitude);
      negative = other.negative;
    }
    return this;
  }

  public WideDecimal multiply(WideDecimal other) {
    magnitude.multiply(other.magnitude);
    negative ^= other.negative;
    scale += other.scale;
    return this;
  }

  /** Divides by a number that is not 0, to some places. The modes are those of {@link #round}. */
  public WideDecimal divide(WideDecimal other, int places, RoundingMode mode) {
    int shift = places - scale + other.scale;
    divisor.set(other.magnitude);
    (shift < 0 ? divisor : magnitude).multiply(POWERS_OF_TEN[Math.abs(shift)]);
    negative ^= other.negative;
    return applyDivisor(places, mode);
  }

  /** Comes to have these places, by HALF_UP, DOWN, CEILING or FLOOR if they are fewer. */
  public WideDecimal round(int places, RoundingMode mode) {
    if (places < scale) {
      divisor.set(POWERS_OF_TEN[scale - places]);
      return applyDivisor(places, mode);
    }
    if (places > scale) {
      magnitude.multiply(POWERS_OF_TEN[places - scale]);
      scale = places;
    }
    return this;
  }

  /** Either number may be given more places on the way. */
  public int compareTo(WideDecimal other) {
    if (signum() != other.signum()) {
      return signum() - other.signum();
    }
    align(other);
    return signum() * magnitude.compareTo(other.magnitude);
  }

  /** Rounds half away from zero to the type's places, and tells whether it is then in range. */
  public boolean roundsInto(Type type) {
    round(type.scale(), RoundingMode.HALF_UP);
    if (type.kind() == Type.Kind.DECIMAL) {
      return magnitude.compareTo(POWERS_OF_TEN[type.precision()]) < 0;
    }
    return magnitude.size <= 1 && Long.signum(unscaled()) == signum();
  }

  /** The word, of a type that it {@link #roundsInto}. */
  public long word(Type type, Heap heap) {
    boolean small = magnitude.size <= 1 && magnitude.get(0) >= 0 && Decimals.fitsInline(unscaled());
    if (small || !type.usesHeap()) {
      return unscaled();
    }
    int count = magnitude.size + 1;
    long[] limbs = (negative ? spare.set(magnitude) : magnitude).limbs;
    limbs[count - 1] = 0;
    if (negative) {
      complement(limbs, count);
    }
    return Decimals.word(limbs, count, heap);
  }

  /**
   * The nearest double. The number and its power of ten are each held as a sum of two doubles,
   * which settles all but the values that are almost halfway between two doubles.
   */
  public double toDouble() {
    double high = 0;
    double low = 0;
    for (int i = 2 * magnitude.size - 1; i >= 0; i--) {
      double half = (double) (magnitude.limbs[i / 2] >>> (32 * (i % 2)) & 0xFFFFFFFFL);
      double shifted = high * 0x1p32;
      high = shifted + half;
      low = low * 0x1p32 + (half - (high - shifted));
    }
    double[] power = SPLIT_POWERS[scale];
    double guess = high / power[0];
    double error = (Math.fma(-guess, power[0], high) + low - guess * power[1]) / power[0];
    double nearest = guess + error * (1 + 1e-9);
    return nearest == guess + error * (1 - 1e-9)
        ? signum() * nearest
        : toBigDecimal().doubleValue();
  }

  public BigDecimal toBigDecimal() {
    ByteBuffer bytes = ByteBuffer.allocate(8 * magnitude.size);
    for (int i = magnitude.size - 1; i >= 0; i--) {
      bytes.putLong(magnitude.limbs[i]);
    }
    return new BigDecimal(new BigInteger(signum(), bytes.array()), scale);
  }

  private long unscaled() {
    return negative ? -magnitude.get(0) : magnitude.get(0);
  }

  private void align(WideDecimal other) {
    int places = Math.max(scale, other.scale);
    round(places, RoundingMode.DOWN);
    other.round(places, RoundingMode.DOWN);
  }

  private WideDecimal applyDivisor(int places, RoundingMode mode) {
    scale = places;
    boolean inexact;
    boolean halfOrMore;
    if (divisor.size == 1) {
      long rest = magnitude.divide(divisor.limbs[0], reciprocal);
      inexact = rest != 0;
      halfOrMore = Limbs.below(rest, divisor.limbs[0] - rest) == 0;
    } else {
      Limbs rest = magnitude;
      rest.divide(divisor, spare, reciprocal);
      magnitude = spare;
      spare = rest;
      inexact = rest.size > 0;
      divisor.setDifference(divisor, rest);
      halfOrMore = rest.compareTo(divisor) >= 0;
    }
    RoundingMode away = negative ? RoundingMode.FLOOR : RoundingMode.CEILING;
    if (mode == RoundingMode.HALF_UP ? halfOrMore : inexact && mode == away) {
      magnitude.increment();
    }
    return this;
  }

  private WideDecimal fromTwosComplement(int count, int places) {
    negative = magnitude.limbs[count - 1] < 0;
    if (negative) {
      complement(magnitude.limbs, count);
    }
    magnitude.trim(count);
    scale = places;
    return this;
  }

  private static void complement(long[] limbs, int count) {
    boolean carries = true;
    for (int i = 0; i < count; i++) {
      limbs[i] = carries ? -limbs[i] : ~limbs[i];
      carries &= limbs[i] == 0;
    }
  }
}
