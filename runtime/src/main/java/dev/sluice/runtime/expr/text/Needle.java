package dev.sluice.runtime.expr.text;

import dev.sluice.runtime.memory.Memory;
import java.nio.charset.StandardCharsets;

/**
 * A text to look for. The search tries 8 places at once: it compares one word of the haystack with
 * the needle's first byte and another, further on, with its last, and looks closer only where both
 * agree.
 */
public final class Needle {
  private final int length;
  private final long[] words;
  private final long head;
  private final long headMask;
  private final long firstBytes;
  private final long lastBytes;

  public Needle(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    this.length = bytes.length;
    this.words = new long[(length + 7) / 8];
    for (int i = 0; i < length; i++) {
      words[i / 8] |= (bytes[i] & 0xFFL) << (8 * (i % 8));
    }
    this.head = length == 0 ? 0 : words[0];
    this.headMask = length < 8 ? (1L << (8 * length)) - 1 : -1;
    this.firstBytes = length == 0 ? 0 : (bytes[0] & 0xFF) * Utf8.LOW_BITS;
    this.lastBytes = length == 0 ? 0 : (bytes[length - 1] & 0xFF) * Utf8.LOW_BITS;
  }

  /** In bytes. */
  public int length() {
    return length;
  }

  /** Whether the needle lies at this address, where there must be room for it. */
  public boolean isAt(long address) {
    if (((Memory.getLong(address) ^ head) & headMask) != 0) {
      return false;
    }
    long difference = 0;
    for (int i = 1; i < words.length; i++) {
      difference |= words[i] ^ Utf8.load(address + 8L * i, length - 8 * i);
    }
    return difference == 0;
  }

  /** The first offset where the needle lies wholly between {@code from} and {@code end}, or -1. */
  public int find(long address, int from, int end) {
    if (length == 0) {
      return from;
    }
    int last = end - length;
    long tail = address + length - 1;
    for (int at = from; at <= last; at += 8) {
      long differences =
          (Memory.getLong(address + at) ^ firstBytes) | (Memory.getLong(tail + at) ^ lastBytes);
      // Marks each byte that is 0, and at worst some above one that is.
      long candidates = (differences - Utf8.LOW_BITS) & ~differences & Utf8.HIGH_BITS;
      for (; candidates != 0; candidates &= candidates - 1) {
        int offset = at + (Long.numberOfTrailingZeros(candidates) >> 3);
        if (offset <= last && isAt(address + offset)) {
          return offset;
        }
      }
    }
    return -1;
  }
}
