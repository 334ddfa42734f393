package dev.sluice.runtime.vector;

import java.util.Arrays;

/** Hashes of values. Equal values hash alike in every process, and a NULL hashes as its word, 0. */
public final class Hashing {
  /** 2<sup>64</sup> divided by the golden ratio. */
  public static final long GOLDEN = 0x9E3779B97F4A7C15L;

  private Hashing() {}

  /** Spreads a word over all 64 bits, one to one. */
  public static long mix(long word) {
    long x = (word ^ (word >>> 32)) * GOLDEN;
    x = (x ^ (x >>> 32)) * GOLDEN;
    return x ^ (x >>> 32);
  }

  /** Hashes the rows of all the batch's columns together. */
  public static void hash(Batch keys, long[] hashes) {
    Arrays.fill(hashes, 0, keys.rows(), 0);
    for (int c = 0; c < keys.width(); c++) {
      combine(keys.column(c), keys.rows(), hashes);
    }
  }

  /** Mixes one more column into the rows' hashes. */
  public static void combine(Vector column, int rows, long[] hashes) {
    if (column.type().isFloating()) {
      for (int row = 0; row < rows; row++) {
        hashes[row] = mix(hashes[row] + Words.canonicalDouble(column.get(row)));
      }
    } else if (column.type().usesHeap()) {
      for (int row = 0; row < rows; row++) {
        long word = column.get(row);
        hashes[row] = mix(hashes[row] + (Heap.isReference(word) ? Heap.header(word) : word));
      }
    } else {
      for (int row = 0; row < rows; row++) {
        hashes[row] = mix(hashes[row] + column.get(row));
      }
    }
  }
}
