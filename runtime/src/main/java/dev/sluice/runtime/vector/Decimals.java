package dev.sluice.runtime.vector;

import dev.sluice.runtime.memory.Memory;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Reads and makes the words of DECIMAL. An unscaled value below 2<sup>62</sup> in magnitude is the
 * word itself, whatever the declared precision, so nearly all arithmetic is on 64 bits. A larger
 * one lies in a {@link Heap} in two's complement, as <em>limbs</em> of 64 bits, lowest first: two,
 * or as many more as it needs.
 */
public final class Decimals {
  /** The most digits that a column of a table or of a result has. */
  public static final int MAX_PRECISION = 38;

  /** The digits of {@link Type#quotient}: room for 38 on either side of the point. */
  public static final int QUOTIENT_PRECISION = 2 * MAX_PRECISION;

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

  public static long word(BigInteger unscaled, Heap heap) {
    long[] limbs = new long[unscaled.bitLength() / Long.SIZE + 2];
    Arrays.setAll(limbs, i -> unscaled.shiftRight(Long.SIZE * i).longValue());
    return word(limbs, limbs.length, heap);
  }

  /** The word for two or more limbs. */
  static long word(long[] limbs, int count, Heap heap) {
    int needed = count;
    while (needed > 2 && limbs[needed - 1] == limbs[needed - 2] >> 63) {
      needed--;
    }
    if (needed == 2) {
      return word(limbs[1], limbs[0], heap);
    }
    long address = heap.begin(8L * needed);
    for (int i = 0; i < needed; i++) {
      Memory.putWord(address, i, limbs[i]);
    }
    return heap.commit(8 * needed);
  }

  /**
   * How many limbs the value has. Of two with the same sign, the one with more is further from 0.
   */
  public static int limbCount(long word) {
    return Heap.isReference(word) ? Heap.keyLength(word) / 8 : 1;
  }

  /** A limb; those above the highest repeat the sign. */
  public static long limb(long word, int index) {
    int highest = limbCount(word) - 1;
    long limb =
        Heap.isReference(word)
            ? Memory.getWord(Heap.address(word), Math.min(index, highest))
            : word;
    return index > highest ? limb >> 63 : limb;
  }

  /** The lower half of a value of up to 38 digits. */
  public static long low(long word) {
    return Heap.isReference(word) ? Memory.getLong(Heap.address(word)) : word;
  }

  public static long high(long word) {
    return Heap.isReference(word) ? Memory.getLong(Heap.address(word) + 8) : word >> 63;
  }

  public static int compare(long a, long b) {
    int i = Math.max(limbCount(a), limbCount(b)) - 1;
    int order = Long.compare(limb(a, i), limb(b, i));
    while (order == 0 && --i >= 0) {
      order = Long.compareUnsigned(limb(a, i), limb(b, i));
    }
    return order;
  }

  public static BigDecimal toBigDecimal(long word, int scale) {
    if (!Heap.isReference(word)) {
      return BigDecimal.valueOf(word, scale);
    }
    ByteBuffer bytes = ByteBuffer.allocate(8 * limbCount(word));
    for (int i = limbCount(word) - 1; i >= 0; i--) {
      bytes.putLong(limb(word, i));
    }
    return new BigDecimal(new BigInteger(bytes.array()), scale);
  }
}
