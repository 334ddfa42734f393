package dev.sluice.runtime.window;

/** A set of numbers below a bound that can find its kth least member: a Fenwick tree of counts. */
final class RankSet {
  /** Entry i counts the members among the {@code i & -i} numbers that end with {@code i - 1}. */
  private final int[] counts;

  private int size;

  RankSet(int bound) {
    counts = new int[bound + 1];
  }

  int size() {
    return size;
  }

  /** Adds a number that is not in the set, for 1, or removes one that is, for -1. */
  void change(int number, int by) {
    size += by;
    for (int i = number + 1; i < counts.length; i += i & -i) {
      counts[i] += by;
    }
  }

  /** The member that has {@code k} below it. */
  int select(int k) {
    int number = 0;
    int left = k;
    for (int step = Integer.highestOneBit(counts.length); step > 0; step /= 2) {
      if (number + step < counts.length && counts[number + step] <= left) {
        number += step;
        left -= counts[number];
      }
    }
    return number;
  }
}
