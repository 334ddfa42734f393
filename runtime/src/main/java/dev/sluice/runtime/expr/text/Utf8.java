package dev.sluice.runtime.expr.text;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Text;
import dev.sluice.runtime.vector.TextBuilder;
import java.util.function.IntUnaryOperator;

/** Counts and skips code points. The bytes are at an address, and may be read 8 at a time. */
public final class Utf8 {
  static final long LOW_BITS = 0x0101010101010101L;
  static final long HIGH_BITS = 0x8080808080808080L;

  private Utf8() {}

  public static int codePoints(long address, int length) {
    CancelPoint.checkBefore(length);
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
    for (int round = 0; left > 0 && at < length; round++) {
      CancelPoint.checkAt(round);
      int step = (int) Math.min(left, Math.min(8, length - at));
      if ((load(address + at, step) & HIGH_BITS) == 0) {
        at += step;
        left -= step;
      } else {
        at = next(address, at, length);
        left--;
      }
    }
    return at;
  }

  /** The text whose word is stored at {@code slot}, with its letters in one case. */
  public static long changeCase(long slot, boolean upper, Heap heap) {
    long word = Memory.getLong(slot);
    int length = Text.length(word);
    long to = heap.begin(length);
    long seen = 0;
    for (int i = 0; i < length; i += 8) {
      long bytes = Heap.isReference(word) ? Memory.getLong(Heap.address(word) + i) : word;
      CancelPoint.checkAt(i / 8);
      seen |= bytes;
      Memory.putLong(to + i, changeAscii(bytes, upper ? 'a' : 'A'));
    }
    if ((seen & HIGH_BITS) == 0) {
      return heap.commit(length);
    }
    // Each code point becomes one other, whatever the locale and the neighbours.
    return map(slot, upper ? Character::toUpperCase : Character::toLowerCase, heap);
  }

  /** The text at {@code slot} with each code point mapped to another, or to -1 for none. */
  static long map(long slot, IntUnaryOperator mapping, Heap heap) {
    long address = Text.address(slot);
    int length = Text.length(Memory.getLong(slot));
    TextBuilder result = new TextBuilder(heap, length);
    for (int at = 0, round = 0; at < length; at = next(address, at, length)) {
      CancelPoint.checkAt(round++);
      int c = mapping.applyAsInt(codePointAt(address, at, length));
      if (c >= 0) {
        result.appendCodePoint(c);
      }
    }
    return result.build();
  }

  /** The offset of the code point after the one at {@code at}. */
  static int next(long address, int at, int length) {
    int next = at + 1;
    while (next < length && continues(address + next)) {
      next++;
    }
    return next;
  }

  /** The offset of the code point that ends at {@code at}. */
  static int previous(long address, int at) {
    int previous = at - 1;
    while (previous > 0 && continues(address + previous)) {
      previous--;
    }
    return previous;
  }

  /** The replacement character, if the bytes there are not one. */
  static int codePointAt(long address, int at, int length) {
    int first = Memory.getByte(address + at);
    if (first >= 0) {
      return first;
    }
    int bytes = Integer.numberOfLeadingZeros(~first) - 24;
    if (bytes < 2 || bytes > 4 || at + bytes > length) {
      return 0xFFFD;
    }
    int c = first & (0x7F >> bytes);
    for (int i = 1; i < bytes; i++) {
      c = c << 6 | (Memory.getByte(address + at + i) & 0x3F);
    }
    return c;
  }

  private static boolean continues(long address) {
    return (Memory.getByte(address) & 0xC0) == 0x80;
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
