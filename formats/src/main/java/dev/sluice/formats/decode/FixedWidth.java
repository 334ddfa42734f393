package dev.sluice.formats.decode;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Heap;

/** Widens stored values that all have one size into words. */
public final class FixedWidth {
  private FixedWidth() {}

  /** Little-endian integers of 1, 2, 4 or 8 bytes, sign-extended. */
  public static void integers(long from, int width, long words, int count) {
    switch (width) {
      case 8 -> Memory.copy(from, words, 8L * count);
      case 4 -> {
        for (int i = 0; i < count; i++) {
          Memory.putWord(words, i, Memory.getInt(from + 4L * i));
        }
      }
      default -> {
        int unused = 64 - 8 * width;
        for (int i = 0; i < count; i++) {
          Memory.putWord(words, i, Memory.getLong(from + (long) width * i) << unused >> unused);
        }
      }
    }
  }

  /** Byte strings, as the words of VARBINARY. */
  public static void bytes(long from, int width, long words, int count, Heap heap) {
    for (int i = 0; i < count; i++) {
      Memory.putWord(words, i, heap.add(from + (long) width * i, width));
    }
  }

  /** Unsigned numbers of up to 56 bits each, packed lowest bit first from bit {@code firstBit}. */
  public static void bits(long from, long firstBit, int width, long words, int count) {
    long mask = (1L << width) - 1;
    long bit = firstBit;
    for (int i = 0; i < count; i++, bit += width) {
      Memory.putWord(words, i, (Memory.getLong(from + (bit >>> 3)) >>> (bit & 7)) & mask);
    }
  }

  /** Turns words that are 1 for a value and 0 for NULL into NULL flags; counts the values. */
  public static int flagNulls(long words, long nulls, int count) {
    int present = 0;
    for (int i = 0; i < count; i++) {
      int valid = (int) Memory.getWord(words, i);
      Memory.putByte(nulls + i, (byte) (valid ^ 1));
      present += valid;
    }
    return present;
  }

  public static void fill(long words, int count, long word) {
    for (int i = 0; i < count; i++) {
      Memory.putWord(words, i, word);
    }
  }
}
