package dev.sluice.formats.csv;

import dev.sluice.runtime.memory.Memory;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** Looks at eight characters at once, given as a word whose lowest byte is the first. */
final class Digits {
  private static final long ZEROS = 0x3030303030303030L;
  private static final long LOW_BITS = 0x7F7F7F7F7F7F7F7FL;
  private static final long HIGH_BITS = 0x8080808080808080L;

  /** Added to a byte below 128, this sets its high bit if it is 10 or more. */
  private static final long FROM_TEN = 0x7676767676767676L;

  private Digits() {}

  /** The characters with each digit turned into {@code 0}: 12.5 gives 00.0. */
  static long pattern(long word) {
    long values = word ^ ZEROS;
    long others = (((values & LOW_BITS) + FROM_TEN) | values) & HIGH_BITS;
    long digits = (others ^ HIGH_BITS) >>> 7;
    return word & ~(digits * 0x0F);
  }

  /** The word of eight ASCII characters. */
  static long word(String characters) {
    return Long.reverseBytes(
        ByteBuffer.wrap(characters.getBytes(StandardCharsets.US_ASCII)).getLong());
  }

  /** The value of one to eight digits; -1 if there are more, or one is not a digit. */
  static long value(long address, int length) {
    if (length > 8) {
      return -1;
    }
    // Shifting the characters to the end puts zeros before them.
    long values = (Memory.getLong(address) ^ ZEROS) << (64 - 8 * length);
    if ((((values + FROM_TEN) | values) & HIGH_BITS) != 0) {
      return -1;
    }
    long pairs = (values * 10 + (values >>> 8)) & 0x00FF00FF00FF00FFL;
    long fours = (pairs * 100 + (pairs >>> 16)) & 0x0000FFFF0000FFFFL;
    return (fours * 10_000 + (fours >>> 32)) & 0xFFFFFFFFL;
  }

  /** The value of the two digits from a position on. */
  static int pair(long word, int position) {
    int both = (int) (word >>> (8 * position));
    return 10 * (both & 0x0F) + ((both >>> 8) & 0x0F);
  }
}
