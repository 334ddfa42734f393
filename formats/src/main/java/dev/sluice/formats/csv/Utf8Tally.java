package dev.sluice.formats.csv;

import dev.sluice.runtime.memory.Memory;
import org.jspecify.annotations.Nullable;

/** Counts the characters beyond ASCII that are valid UTF-8, and the bytes that are not. */
final class Utf8Tally {
  private static final long HIGH_BITS = 0x8080808080808080L;

  /** The bytes of rare signs and capitals in windows-1252, and those that it lacks. */
  private static final String MISPLACED =
      "\201\202\203\204\207\210\211\212\214\215\216\217\220\235\237";

  private long valid;
  private long invalid;

  /** The invalid bytes that two more bytes beyond ASCII follow. */
  private long crowded;

  /** The invalid bytes that stand inside a word, where windows-1252 would make no sense of them. */
  private long misplaced;

  /** Null until a byte is invalid. */
  private @Nullable WesternText letters;

  private long firstInvalid = Long.MAX_VALUE;

  /** Scans whole rows, which start at {@code offset} in the text. */
  void scan(long from, long to, long offset) {
    for (long at = skipAscii(from, to); at < to; at = skipAscii(at, to)) {
      int length = sequenceLength(Memory.getInt(at));
      if (length > 0 && at + length <= to) {
        valid++;
        at += length;
      } else {
        invalid++;
        crowded += at + 3 <= to && (Memory.getInt(at) & 0x808080) == 0x808080 ? 1 : 0;
        byte before = at > from ? Memory.getByte(at - 1) : 0;
        misplaced += isMisplaced(before, Memory.getByte(at)) ? 1 : 0;
        letters().add(before, Memory.getInt(at) & (-1 >>> 8 * (int) Math.max(0, at + 4 - to)));
        firstInvalid = Math.min(firstInvalid, offset + at - from);
        at++;
      }
    }
  }

  void merge(Utf8Tally other) {
    valid += other.valid;
    invalid += other.invalid;
    crowded += other.crowded;
    misplaced += other.misplaced;
    if (other.letters != null) {
      letters().merge(other.letters);
    }
    firstInvalid = Math.min(firstInvalid, other.firstInvalid);
  }

  boolean isValid() {
    return invalid == 0;
  }

  /**
   * Latin text in a legacy code page is valid UTF-8 only here and there, by chance, and has its
   * accents among ASCII letters. Other scripts have whole words beyond ASCII.
   */
  boolean looksLatin() {
    return invalid > 4 * valid && invalid > 4 * crowded && invalid > 4 * misplaced;
  }

  boolean looksWestern() {
    return looksLatin() && letters().isPlausible();
  }

  long firstInvalid() {
    return firstInvalid;
  }

  /** The address of the first byte that is not ASCII, or one at or after {@code to}. */
  static long skipAscii(long from, long to) {
    for (long at = from; at < to; at += 8) {
      long high = Memory.getLong(at) & HIGH_BITS;
      if (high != 0) {
        return at + (Long.numberOfTrailingZeros(high) >>> 3);
      }
    }
    return to;
  }

  private WesternText letters() {
    letters = letters == null ? new WesternText() : letters;
    return letters;
  }

  /** Mac Roman and the DOS code pages have their accented letters where Windows has these. */
  private static boolean isMisplaced(byte before, byte character) {
    return before >= 'a' && before <= 'z' && MISPLACED.indexOf(character & 0xFF) >= 0;
  }

  /** The length of the character that these four bytes start with, or 0 if they start none. */
  private static int sequenceLength(int bytes) {
    int lead = bytes & 0xFF;
    int second = (bytes >>> 8) & 0xFF;
    if ((bytes & 0xC0E0) == 0x80C0) {
      return lead >= 0xC2 ? 2 : 0;
    }
    if ((bytes & 0xC0C0F0) == 0x8080E0) {
      boolean overlong = lead == 0xE0 && second < 0xA0;
      boolean surrogate = lead == 0xED && second >= 0xA0;
      return overlong || surrogate ? 0 : 3;
    }
    int plane = (lead & 7) << 2 | (second >>> 4) & 3;
    return (bytes & 0xC0C0C0F8) == 0x808080F0 && plane >= 1 && plane <= 16 ? 4 : 0;
  }
}
