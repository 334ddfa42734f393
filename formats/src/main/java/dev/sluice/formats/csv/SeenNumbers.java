package dev.sluice.formats.csv;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Hashing;

/**
 * The forms of the numbers that a column has had. What a short number without an exponent says
 * about its column depends only on where its digits are, and whether they start with 0. After 12.50
 * there is nothing to learn from 73.08, so most fields need not be read at all.
 */
final class SeenNumbers {
  private static final int MAX_LENGTH = 15;
  private static final int SLOT_BITS = 6;

  /** Two words for each slot. The second holds the length, so a free slot matches nothing. */
  private final long[] forms = new long[2 << SLOT_BITS];

  boolean contains(long address, int length) {
    if (length < 1 || length > MAX_LENGTH) {
      return false;
    }
    long head = head(address, length);
    long tail = tail(address, length);
    int slot = slot(head, tail);
    return forms[slot] == head && forms[slot + 1] == tail;
  }

  /** Remembers a number that has no exponent, perhaps in place of another. */
  void add(long address, int length) {
    // After a sign of several bytes, the form would not show a leading zero.
    if (length <= MAX_LENGTH && Memory.getByte(address) > 0) {
      long head = head(address, length);
      long tail = tail(address, length);
      int slot = slot(head, tail);
      forms[slot] = head;
      forms[slot + 1] = tail;
    }
  }

  /** The first eight characters. Of the first two, a digit other than 0 becomes 1. */
  private static long head(long address, int length) {
    long word = Memory.getLong(address) & (-1L >>> (64 - 8 * Math.min(8, length)));
    long pattern = Digits.pattern(word);
    return pattern | ((((word ^ pattern) + 0x0F0F) >>> 4) & 0x0101);
  }

  private static long tail(long address, int length) {
    long rest = length <= 8 ? 0 : Memory.getLong(address + 8) & (-1L >>> (128 - 8 * length));
    return Digits.pattern(rest) | ((long) length << 56);
  }

  private static int slot(long head, long tail) {
    return 2 * (int) (Hashing.mix(head + 31 * tail) >>> (64 - SLOT_BITS));
  }
}
