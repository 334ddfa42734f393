package dev.sluice.runtime.vector;

/**
 * An unsigned integer of up to 640 bits that is changed in place, so that a kernel can compute with
 * it row after row and allocate nothing. Its digits, the <em>limbs</em>, have 64 bits.
 */
final class Limbs {
  private static final int CAPACITY = 10;

  /** Lowest first. Those from {@link #size} on mean nothing, and the one before is not 0. */
  final long[] limbs = new long[CAPACITY];

  int size;

  Limbs set(long value) {
    limbs[0] = value;
    size = value == 0 ? 0 : 1;
    return this;
  }

  Limbs set(Limbs other) {
    size = other.size;
    for (int i = 0; i < size; i++) {
      limbs[i] = other.limbs[i];
    }
    return this;
  }

  long get(int index) {
    return index < size ? limbs[index] : 0;
  }

  /** Takes the first limbs as the number, whether or not the highest are 0. */
  void trim(int count) {
    size = count;
    while (size > 0 && limbs[size - 1] == 0) {
      size--;
    }
  }

  int compareTo(Limbs other) {
    int order = size - other.size;
    for (int i = size - 1; order == 0 && i >= 0; i--) {
      order = Long.compareUnsigned(limbs[i], other.limbs[i]);
    }
    return order;
  }

  void add(Limbs other) {
    int count = Math.max(size, other.size) + 1;
    long carry = 0;
    for (int i = 0; i < count; i++) {
      long term = other.get(i) + carry;
      limbs[i] = get(i) + term;
      carry = below(term, carry) | below(limbs[i], term);
    }
    trim(count);
  }

  void increment() {
    limbs[size] = 0;
    int i = 0;
    while (++limbs[i] == 0) {
      i++;
    }
    size = Math.max(size, i + 1);
  }

  /** Becomes {@code larger - smaller}, either of which may be this number. */
  void setDifference(Limbs larger, Limbs smaller) {
    long borrow = 0;
    for (int i = 0; i < larger.size; i++) {
      long term = smaller.get(i) + borrow;
      long limb = larger.limbs[i];
      borrow = below(term, borrow) | below(limb, term);
      limbs[i] = limb - term;
    }
    trim(larger.size);
  }

  void multiply(long factor) {
    long carry = 0;
    for (int i = 0; i < size; i++) {
      long high = multiplyHigh(limbs[i], factor);
      limbs[i] = limbs[i] * factor + carry;
      carry = high + below(limbs[i], carry);
    }
    limbs[size] = carry;
    trim(size + 1);
  }

  /**
   * Works from the highest limb down, so the product can take the place of the limbs that are done.
   */
  void multiply(Limbs other) {
    if (other.size <= 1 || size == 1) {
      long factor = size == 1 ? limbs[0] : other.get(0);
      (size == 1 ? set(other) : this).multiply(factor);
      return;
    }
    int count = size + other.size;
    for (int i = size; i < count; i++) {
      limbs[i] = 0;
    }
    for (int i = size - 1; i >= 0; i--) {
      long factor = limbs[i];
      limbs[i] = 0;
      long carry = 0;
      for (int j = 0; j < other.size || carry != 0; j++) {
        long term = other.get(j) * factor + carry;
        limbs[i + j] += term;
        carry = multiplyHigh(other.get(j), factor) + below(term, carry) + below(limbs[i + j], term);
      }
    }
    trim(count);
  }

  /** Divides by one limb, which is not 0, and returns the remainder. */
  long divide(long divisor, Reciprocal reciprocal) {
    int shift = Long.numberOfLeadingZeros(divisor);
    long top = divisor << shift;
    long rest = size == 0 ? 0 : limbs[size - 1] >>> 1 >>> (63 - shift);
    for (int i = size - 1; i >= 0; i--) {
      long limb = limbs[i] << shift | (i == 0 ? 0 : limbs[i - 1] >>> 1 >>> (63 - shift));
      limbs[i] = reciprocal.divide(rest, limb, top);
      rest = limb - limbs[i] * top;
    }
    trim(size);
    return rest >>> shift;
  }

  /**
   * Long division, a limb of the quotient at a time (Knuth's algorithm D). The divisor, which is
   * not 0, and the remainder, which this number becomes, are left multiplied by the same power of
   * two.
   */
  void divide(Limbs divisor, Limbs quotient, Reciprocal reciprocal) {
    // With the divisor's highest bit set, a guess from the highest limbs is at most 2 too large.
    int n = divisor.size;
    long normalizer = 1L << Long.numberOfLeadingZeros(divisor.limbs[n - 1]);
    divisor.multiply(normalizer);
    multiply(normalizer);
    long top = divisor.limbs[n - 1];
    limbs[size] = 0;
    for (int at = size - n; at >= 0; at--) {
      long guess =
          limbs[at + n] == top ? -1 : reciprocal.divide(limbs[at + n], limbs[at + n - 1], top);
      subtractMultiple(divisor, guess, at);
      for (; limbs[at + n] != 0; guess--) {
        addBack(divisor, at);
      }
      quotient.limbs[at] = guess;
    }
    quotient.trim(Math.max(0, size - n + 1));
    trim(Math.min(size, n));
  }

  private void subtractMultiple(Limbs divisor, long factor, int at) {
    long borrow = 0;
    for (int i = 0; i < divisor.size; i++) {
      long term = divisor.limbs[i] * factor + borrow;
      borrow =
          multiplyHigh(divisor.limbs[i], factor) + below(term, borrow) + below(limbs[at + i], term);
      limbs[at + i] -= term;
    }
    limbs[at + divisor.size] -= borrow;
  }

  private void addBack(Limbs divisor, int at) {
    long carry = 0;
    for (int i = 0; i <= divisor.size; i++) {
      long term = divisor.get(i) + carry;
      limbs[at + i] += term;
      carry = below(term, carry) | below(limbs[at + i], term);
    }
  }

  /** 1 if the first is less, unsigned: the carry of a sum that came out below one of its terms. */
  static long below(long a, long b) {
    return ((~a & b) | (~(a ^ b) & (a - b))) >>> 63;
  }

  static long multiplyHigh(long a, long b) {
    return Math.multiplyHigh(a, b) + ((a >> 63) & b) + ((b >> 63) & a);
  }
}
