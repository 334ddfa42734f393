package dev.sluice.formats.csv;

import dev.sluice.runtime.memory.Memory;

/** Tests on ASCII text in native memory. */
final class Ascii {
  private Ascii() {}

  static boolean isDigit(int b) {
    return b >= '0' && b <= '9';
  }

  static boolean isLetter(int b) {
    return (b | 0x20) >= 'a' && (b | 0x20) <= 'z';
  }

  /** Whether the bytes spell these lower-case letters, in either case. */
  static boolean equalsLower(long from, long to, String letters) {
    return to - from == letters.length() && isPrefixOf(from, to, letters);
  }

  /** Whether the bytes spell the start of these lower-case letters, in either case. */
  static boolean isPrefixOf(long from, long to, String letters) {
    if (to - from > letters.length()) {
      return false;
    }
    for (int i = 0; i < to - from; i++) {
      if ((Memory.getByte(from + i) | 0x20) != letters.charAt(i)) {
        return false;
      }
    }
    return true;
  }
}
