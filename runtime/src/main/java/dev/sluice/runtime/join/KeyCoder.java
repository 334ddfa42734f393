package dev.sluice.runtime.join;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Hashing;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.Words;
import java.util.Arrays;
import java.util.List;

/**
 * Turns the keys of a row into one 64-bit code, so that an index has only one kind of key.
 *
 * <p>Where the build's ranges allow, the code is the keys themselves, as digits of one number. With
 * a first key in 10..19 and a second in 5..7, the row (12, 6) has the code 2 × 3 + 1 = 7, and (12,
 * 9) cannot match. Otherwise the code is a hash, and the probe must compare the keys of each pair.
 */
final class KeyCoder {
  /** The code of a row that cannot match. No build row has it. */
  static final long NONE = -1;

  private final KeyBounds[] bounds;
  private final boolean exact;
  private final double span;

  /** The bounds say that a key has a NULL only if that NULL is meant to match. */
  KeyCoder(KeyBounds[] bounds, List<Type> types) {
    this.bounds = bounds;
    boolean wordsAreValues = true;
    double product = 1;
    for (int k = 0; k < bounds.length; k++) {
      wordsAreValues &= bounds[k].wordsAreValues(types.get(k));
      product *= bounds[k].span() + (bounds[k].hasNull ? 1 : 0);
    }
    // One key needs no room for others, only for NONE.
    boolean fits =
        product < 0x1p62
            || (bounds.length == 1 && !bounds[0].hasNull && bounds[0].max - bounds[0].min != NONE);
    this.exact = wordsAreValues && fits;
    this.span = exact ? product : 0x1p64;
  }

  /** Whether equal codes mean equal keys. */
  boolean isExact() {
    return exact;
  }

  /** The build's codes are below this number. */
  double span() {
    return span;
  }

  void encode(Batch keys, long[] codes) {
    int rows = keys.rows();
    if (!exact) {
      Hashing.hash(keys, codes);
      for (int row = 0; row < rows; row++) {
        codes[row] >>>= 1;
      }
    } else if (bounds.length == 1 && !bounds[0].hasNull) {
      subtract(keys.column(0), rows, bounds[0].min, codes);
    } else {
      Arrays.fill(codes, 0, rows, 0);
      for (int k = 0; k < bounds.length; k++) {
        appendDigit(keys.column(k), rows, bounds[k], codes);
      }
    }
    for (int k = 0; k < bounds.length; k++) {
      if (keys.column(k).mayHaveNulls() && !bounds[k].hasNull) {
        excludeNulls(keys.column(k).nulls(), rows, codes);
      }
    }
  }

  /** A key outside the range gets a code outside the span, which no index holds. */
  private static void subtract(Vector key, int rows, long min, long[] codes) {
    long values = key.values();
    if (key.type().isFloating()) {
      for (int row = 0; row < rows; row++) {
        codes[row] = Words.canonicalDouble(Memory.getWord(values, row)) - min;
      }
    } else {
      for (int row = 0; row < rows; row++) {
        codes[row] = Memory.getWord(values, row) - min;
      }
    }
  }

  private static void appendDigit(Vector key, int rows, KeyBounds range, long[] codes) {
    long min = range.min;
    long last = range.min > range.max ? -1 : range.max - min;
    long base = last + (range.hasNull ? 2 : 1);
    long values = key.values();
    boolean floating = key.type().isFloating();
    boolean nullIsDigit = range.hasNull && key.mayHaveNulls();
    for (int row = 0; row < rows; row++) {
      long word = Memory.getWord(values, row);
      long digit = (floating ? Words.canonicalDouble(word) : word) - min;
      long outside = digit | (last - digit);
      if (nullIsDigit && key.isNull(row)) {
        digit = last + 1;
        outside = 0;
      }
      codes[row] = (codes[row] * base + digit) | ((outside | codes[row]) >> 63);
    }
  }

  private static void excludeNulls(long nulls, int rows, long[] codes) {
    for (int row = 0; row < rows; row++) {
      codes[row] |= -Memory.getByte(nulls + row);
    }
  }
}
