package dev.sluice.runtime.sort;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.plan.SortKey;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Text;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.Words;
import java.util.Arrays;
import java.util.List;

/**
 * An ordering of rows, both as a comparison and as <em>digits</em>: numbers that order, signed, as
 * the values do. Most types have one digit. A wide decimal has a few, and text one for each seven
 * bytes, with an eighth byte that says how many there were or that more follow.
 */
public final class RowOrder {
  private static final int TEXT_DIGIT_BYTES = 7;
  private static final int MORE_FOLLOWS = TEXT_DIGIT_BYTES + 1;

  private final SortKey[] keys;

  public RowOrder(List<SortKey> keys) {
    this.keys = keys.toArray(SortKey[]::new);
  }

  int keyCount() {
    return keys.length;
  }

  SortKey key(int index) {
    return keys[index];
  }

  /** Compares two rows of batches that have the same columns. */
  public int compare(Batch a, int rowA, Batch b, int rowB) {
    for (SortKey key : keys) {
      Vector x = a.column(key.column());
      Vector y = b.column(key.column());
      int order;
      if (x.isNull(rowA) || y.isNull(rowB)) {
        order = Boolean.compare(x.isNull(rowA), y.isNull(rowB)) * (key.nullsFirst() ? -1 : 1);
      } else {
        order = Words.compare(x.type(), x.get(rowA), y.get(rowB)) * (key.descending() ? -1 : 1);
      }
      if (order != 0) {
        return order;
      }
    }
    return 0;
  }

  /**
   * Writes a number for each row such that a lesser number means an earlier row. Rows whose numbers
   * are equal must be compared.
   */
  void prefixes(Batch rows, long[] prefixes) {
    if (keys.length == 0) {
      Arrays.fill(prefixes, 0, rows.rows(), 0);
      return;
    }
    SortKey key = keys[0];
    Vector column = rows.column(key.column());
    Type type = column.type();
    long complement = key.descending() ? -1 : 0;
    long ofNull = key.nullsFirst() ? Long.MIN_VALUE : Long.MAX_VALUE;
    for (int row = 0; row < rows.rows(); row++) {
      prefixes[row] = column.isNull(row) ? ofNull : digit(type, column.get(row), 0) ^ complement;
    }
  }

  /** A digit of a value, for ascending order. */
  static long digit(Type type, long word, int position) {
    if (type.isText()) {
      return textDigit(word, position);
    }
    if (type.usesHeap()) {
      return decimalDigit(word, position);
    }
    return type.isFloating() ? Words.sortableDouble(word) : word;
  }

  /** Whether values that agree with this one up to that digit may still differ from it. */
  static boolean hasDigitAfter(Type type, long word, int position) {
    if (type.isText()) {
      return Text.length(word) > TEXT_DIGIT_BYTES * (position + 1L);
    }
    return type.usesHeap() && Heap.isReference(word) && position < Decimals.limbCount(word);
  }

  private static long textDigit(long word, int position) {
    int skipped = TEXT_DIGIT_BYTES * position;
    int left = Text.length(word) - skipped;
    long bytes =
        position == 0
            ? Text.prefix(word)
            : Long.reverseBytes(Memory.getLong(Heap.address(word) + skipped));
    long kept = bytes & ~(-1L >>> (8 * Math.min(left, TEXT_DIGIT_BYTES)));
    return (kept | Math.min(left, MORE_FOLLOWS)) ^ Long.MIN_VALUE;
  }

  /** The first digit settles all small values; large ones go on with their limbs. */
  private static long decimalDigit(long word, int position) {
    if (!Heap.isReference(word)) {
      return word;
    }
    int count = Decimals.limbCount(word);
    if (position == 0) {
      long size = (1L << 62) + count;
      return Decimals.limb(word, count) < 0 ? -size : size;
    }
    return Decimals.limb(word, count - position) ^ (position == 1 ? 0 : Long.MIN_VALUE);
  }
}
