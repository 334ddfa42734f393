package dev.sluice.runtime.expr.text;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Text;

/** Counts and skips code points. The bytes are at an address, and may be read 8 at a time. */
public final class Utf8 {
  static final long LOW_BITS = 0x0101010101010101L;
  static final long HIGH_BITS = 0x8080808080808080L;

  private Utf8() {}

  public static int codePoints(long address, int length) {
    int continuations = 0;
    for (int i = 0; i < length; i += 8) {
      long word = load(address + i, length - i);
      continuations += Long.bitCount(word & ~(word << 1) & HIGH_BITS);
    }
    return length - continuations;
  }

  /**
   * The offset that is {@code count} code points after {@code from}, or the length if fewer are
   * left.
   */
  public static int skip(long address, int length, int from, long count) {
    int at = from;
    long left = count;
    while (left > 0 && at < length) {
      int step = (int) Math.min(left, Math.min(8, length - at));
      if ((load(address + at, step) & HIGH_BITS) == 0) {
        at += step;
        left -= step;
      } else {
        do {
          at++;
        } while (at < length && (Memory.getByte(address + at) & 0xC0) == 0x80);
        left--;
      }
    }
    return at;
  }

  /** The word for a text with its letters in one case. */
  public static long changeCase(long word, boolean upper, Heap heap) {
    int length = Text.length(word);
    long to = heap.begin(length);
    long seen = 0;
    for (int i = 0; i < length; i += 8) {
      long bytes = Heap.isReference(word) ? Memory.getLong(Heap.address(word) + i) : word;
      seen |= bytes;
      Memory.putLong(to + i, changeAscii(bytes, upper ? 'a' : 'A'));
    }
    return (seen & HIGH_BITS) == 0
        ? heap.commit(length)
        : heap.add(changeCase(Text.toString(word), upper));
  }

  /** Maps each code point to one other, whatever the locale and the neighbours. */
  public static String changeCase(String text, boolean upper) {
    StringBuilder changed = new StringBuilder(text.length());
    text.codePoints()
        .forEach(
            c ->
                changed.appendCodePoint(
                    upper ? Character.toUpperCase(c) : Character.toLowerCase(c)));
    return changed.toString();
  }

  /** Flips the case of the 26 letters from {@code a} on. Each sum carries into a byte's top bit. */
  private static long changeAscii(long bytes, char a) {
    long fromA = bytes + (0x80 - a) * LOW_BITS;
    long pastZ = bytes + (0x80 - a - 26) * LOW_BITS;
    return bytes ^ ((fromA & ~pastZ & HIGH_BITS) >>> 2);
  }

  /** Up to 8 bytes, of which there is at least one, padded with zeros. */
  static long load(long address, int available) {
    return Memory.getLong(address) & (-1L >>> (64 - 8 * Math.min(available, 8)));
  }
}
