package dev.sluice.runtime.vector;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.memory.Memory;
import java.nio.charset.StandardCharsets;

/**
 * Reads the words of VARCHAR and VARBINARY. Up to seven bytes lie in the word itself, with their
 * count in its top byte, so codes and flags join and group as fast as integers. Longer values lie
 * in a {@link Heap}. The word 0 is the empty text.
 */
public final class Text {
  public static final int MAX_INLINE = 7;

  private static final long INLINE_BYTES = (1L << 56) - 1;

  private Text() {}

  /** The word for at most {@link #MAX_INLINE} bytes. Reads 8 bytes from the address. */
  public static long inline(long address, int length) {
    return (Memory.getLong(address) & ((1L << (8 * length)) - 1)) | ((long) length << 56);
  }

  /** The length in bytes. */
  public static int length(long word) {
    return Heap.isReference(word) ? Heap.length(word) : (int) (word >>> 56);
  }

  /** The address of the bytes of the word that is stored at {@code slot}. */
  public static long address(long slot) {
    long word = Memory.getLong(slot);
    return Heap.isReference(word) ? Heap.address(word) : slot;
  }

  /** The first eight bytes, padded with zeros, as a number that orders as they do, unsigned. */
  public static long prefix(long word) {
    return Long.reverseBytes(
        Heap.isReference(word) ? Memory.getLong(Heap.address(word)) : word & INLINE_BYTES);
  }

  /** Orders by unsigned bytes, which for UTF-8 is by code point. */
  public static int compare(long a, long b) {
    int order = Long.compareUnsigned(prefix(a), prefix(b));
    if (order != 0 || a == b) {
      return order;
    }
    int shared = Math.min(length(a), length(b));
    CancelPoint.checkBefore(shared);
    for (int i = 8; i < shared; i += 8) {
      long x = Memory.getLong(Heap.address(a) + i);
      long y = Memory.getLong(Heap.address(b) + i);
      if (x != y) {
        return Long.compareUnsigned(Long.reverseBytes(x), Long.reverseBytes(y));
      }
    }
    return Integer.compare(length(a), length(b));
  }

  public static byte[] toBytes(long word) {
    CancelPoint.checkBefore(length(word));
    byte[] bytes = new byte[length(word)];
    if (Heap.isReference(word)) {
      Memory.copy(Heap.address(word), bytes, 0, bytes.length);
    } else {
      for (int i = 0; i < bytes.length; i++) {
        bytes[i] = (byte) (word >>> (8 * i));
      }
    }
    return bytes;
  }

  public static String toString(long word) {
    return new String(toBytes(word), StandardCharsets.UTF_8);
  }
}
