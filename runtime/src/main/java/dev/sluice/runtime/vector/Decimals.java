package dev.sluice.runtime.vector;

import dev.sluice.runtime.memory.Memory;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;

/**
 * Reads and makes the words of DECIMAL. An unscaled value below 2<sup>62</sup> in magnitude is the
 * word itself, whatever the declared precision, so nearly all arithmetic is on 64 bits. A larger
 * one lies in a {@link Heap} as 128 bits, low half first.
 */
public final class Decimals {
  public static final int MAX_PRECISION = 38;

  /** Up to this precision every value is its own word. */
  public static final int MAX_INLINE_PRECISION = 18;

  private static final long INLINE_BOUND = 1L << 62;

  private Decimals() {}

  /** Whether this unscaled value may stand as a word. */
  public static boolean fitsInline(long unscaled) {
    return unscaled < INLINE_BOUND && unscaled > -INLINE_BOUND;
  }

  /** The word for a 128-bit two's complement value. */
  public static long word(long high, long low, Heap heap) {
    if (high == low >> 63 && fitsInline(low)) {
      return low;
    }
    long address = heap.begin(16);
    Memory.putLong(address, low);
    Memory.putLong(address + 8, high);
    return heap.commit(16);
  }

  /** The word for a value that fits in 128 bits. */
  public static long word(BigInteger unscaled, Heap heap) {
    return word(unscaled.shiftRight(64).longValueExact(), unscaled.longValue(), heap);
  }

  public static long low(long word) {
    return Heap.isReference(word) ? Memory.getLong(Heap.address(word)) : word;
  }

  public static long high(long word) {
    return Heap.isReference(word) ? Memory.getLong(Heap.address(word) + 8) : word >> 63;
  }

  public static int compare(long a, long b) {
    int order = Long.compare(high(a), high(b));
    return order != 0 ? order : Long.compareUnsigned(low(a), low(b));
  }

  public static BigInteger toBigInteger(long high, long low) {
    return new BigInteger(ByteBuffer.allocate(16).putLong(high).putLong(low).array());
  }

  public static BigDecimal toBigDecimal(long word, int scale) {
    return Heap.isReference(word)
        ? new BigDecimal(toBigInteger(high(word), low(word)), scale)
        : BigDecimal.valueOf(word, scale);
  }
}
