package dev.sluice.runtime.expr.text;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Text;
import dev.sluice.runtime.vector.Vector;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * A text to look for. The search tries 8 places at once: it compares one word of the haystack with
 * the needle's first byte and another, further on, with its last, and looks closer only where both
 * agree.
 */
public final class Needle {
  private final int length;

  /** Its bytes, in words of its own or else at an address. */
  private final long @Nullable [] words;

  private final long bytes;
  private final long head;
  private final long headMask;
  private final long firstBytes;
  private final long lastBytes;

  private Needle(int length, long @Nullable [] words, long bytes) {
    this.length = length;
    this.words = words;
    this.bytes = bytes;
    this.head = length == 0 ? 0 : word(0);
    this.headMask = length < 8 ? (1L << (8 * length)) - 1 : -1;
    this.firstBytes = (head & 0xFF) * Utf8.LOW_BITS;
    long last = length == 0 ? 0 : word((length - 1) / 8) >>> (8 * ((length - 1) % 8));
    this.lastBytes = last * Utf8.LOW_BITS;
  }

  public static Needle of(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    long[] words = new long[(bytes.length + 7) / 8];
    for (int i = 0; i < bytes.length; i++) {
      words[i / 8] |= (bytes[i] & 0xFFL) << (8 * (i % 8));
    }
    return new Needle(bytes.length, words, 0);
  }

  /** A row's text, which is not copied: the needle is valid only while the row is. */
  static Needle of(Vector text, int row) {
    return new Needle(Text.length(text.get(row)), null, Text.address(text.slot(row)));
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
    CancelPoint.checkBefore(length);
    long difference = 0;
    for (int i = 1; 8 * i < length; i++) {
      difference |= word(i) ^ Utf8.load(address + 8L * i, length - 8 * i);
    }
    return difference == 0;
  }

  /** The first offset where the needle lies wholly between {@code from} and {@code end}, or -1. */
  public int find(long address, int from, int end) {
    if (length == 0) {
      return from;
    }
    int last = end - length;
    int misses = 0;
    long tail = address + length - 1;
    for (int at = from; at <= last; at += 8) {
      long differences =
          (Memory.getLong(address + at) ^ firstBytes) | (Memory.getLong(tail + at) ^ lastBytes);
      // Marks each byte that is 0, and at worst some above one that is.
      long candidates = (differences - Utf8.LOW_BITS) & ~differences & Utf8.HIGH_BITS;
      for (; candidates != 0; candidates &= candidates - 1) {
        int offset = at + (Long.numberOfTrailingZeros(candidates) >> 3);
        if (offset <= last && isAt(address + offset)) {
          CancelPoint.checkBefore(offset - from);
          return offset;
        }
        CancelPoint.checkAt(misses++);
      }
    }
    CancelPoint.checkBefore(end - from);
    return -1;
  }

  /** How often it lies in a text without overlapping itself; never, if it is empty. */
  int count(long address, int end) {
    int count = 0;
    int at = length == 0 ? -1 : find(address, 0, end);
    for (; at >= 0; at = find(address, at + length, end)) {
      CancelPoint.checkAt(count++);
    }
    return count;
  }

  private long word(int index) {
    return words != null ? words[index] : Utf8.load(bytes + 8L * index, length - 8 * index);
  }
}
