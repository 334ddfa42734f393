package dev.sluice.formats.csv;

/**
 * Whether groups of three digits are thousands, or a list or an address. A column counts as the
 * last of these that any of its values has, so one sure amount makes all of them amounts.
 */
enum DigitGrouping {
  /** 123456 */
  NONE,
  /** 101,102 */
  NEIGHBOURS,
  /** 250,500 */
  PAIR,
  /** 200,404,500 or 10.100.200.150 */
  LIST,
  /** 1,234 or 100,000 or -101,102, or any number with a fraction. */
  AMOUNT;

  /** Whether a column of such values had better stay text. */
  boolean isDoubtful() {
    return this == NEIGHBOURS || this == LIST;
  }

  DigitGrouping max(DigitGrouping other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
