package dev.sluice.runtime.sort;

import dev.sluice.runtime.error.CancelPoint;

/**
 * Sorts row numbers by a digit each. It deals them by the highest bits in which the digits differ,
 * into about as many buckets as there are rows, and does the same to each bucket that is not tiny.
 */
final class RadixSort {
  private static final int INSERTION_ROWS = 24;
  private static final int MAX_BITS = 11;

  private static final int MAX_KEPT_ROWS = 1 << 16;

  /** Room for the digits of some rows, and for dealing them. */
  record Scratch(long[] digits, long[] spareDigits, int[] spareRows) {
    private static final ThreadLocal<Scratch> KEPT = ThreadLocal.withInitial(() -> new Scratch(0));

    private Scratch(int rows) {
      this(new long[rows], new long[rows], new int[rows]);
    }

    /** The thread's own, unless it is very large: garbage makes the JVM enlarge its heap. */
    static Scratch of(int rows) {
      if (rows > MAX_KEPT_ROWS) {
        return new Scratch(rows);
      }
      if (rows > KEPT.get().digits.length) {
        KEPT.set(new Scratch(Math.min(MAX_KEPT_ROWS, 2 * rows)));
      }
      return KEPT.get();
    }
  }

  private final long[] digits;
  private final int[] rows;
  private final long[] spareDigits;
  private final int[] spareRows;

  /** Works in place on the digits and the rows, and keeps them in step. */
  RadixSort(Scratch scratch, int[] rows) {
    this.digits = scratch.digits;
    this.rows = rows;
    this.spareDigits = scratch.spareDigits;
    this.spareRows = scratch.spareRows;
  }

  void sort(int from, int to) {
    if (to - from <= INSERTION_ROWS) {
      insertionSort(from, to);
      return;
    }
    CancelPoint.checkBefore(to - from);
    long least = digits[from];
    long greatest = least;
    boolean sorted = true;
    for (int i = from + 1; i < to; i++) {
      sorted &= digits[i] >= greatest;
      least = Math.min(least, digits[i]);
      greatest = Math.max(greatest, digits[i]);
    }
    if (sorted) {
      return;
    }
    int bits = Math.min(MAX_BITS, Integer.SIZE - Integer.numberOfLeadingZeros(to - from));
    int shift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(greatest - least) - bits);
    int[] ends = deal(from, to, least, shift, (int) ((greatest - least) >>> shift) + 1);
    for (int bucket = 0, start = from; shift > 0 && bucket < ends.length; start = ends[bucket++]) {
      if (ends[bucket] - start > 1) {
        sort(start, ends[bucket]);
      }
    }
  }

  /** Returns where each bucket ends. */
  private int[] deal(int from, int to, long least, int shift, int buckets) {
    int[] next = new int[buckets];
    for (int i = from; i < to; i++) {
      next[(int) ((digits[i] - least) >>> shift)]++;
    }
    for (int bucket = 0, start = from; bucket < buckets; bucket++) {
      int count = next[bucket];
      next[bucket] = start;
      start += count;
    }
    for (int i = from; i < to; i++) {
      int at = next[(int) ((digits[i] - least) >>> shift)]++;
      spareDigits[at] = digits[i];
      spareRows[at] = rows[i];
    }
    System.arraycopy(spareDigits, from, digits, from, to - from);
    System.arraycopy(spareRows, from, rows, from, to - from);
    return next;
  }

  private void insertionSort(int from, int to) {
    for (int i = from + 1; i < to; i++) {
      long digit = digits[i];
      int row = rows[i];
      int at = i;
      for (; at > from && digits[at - 1] > digit; at--) {
        digits[at] = digits[at - 1];
        rows[at] = rows[at - 1];
      }
      digits[at] = digit;
      rows[at] = row;
    }
  }
}
