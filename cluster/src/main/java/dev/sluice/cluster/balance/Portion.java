package dev.sluice.cluster.balance;

/**
 * Some of a bucket's probe rows, to be joined with all of its build rows. A bucket's probe rows are
 * dealt into {@link #SLOTS} slots like cards, so each slot is a fair sample of it; a portion is the
 * slots from {@code from} up to {@code to}.
 */
public record Portion(int bucket, int from, int to) {
  public static final int SLOTS = 64;

  public static Portion whole(int bucket) {
    return new Portion(bucket, 0, SLOTS);
  }

  /** The slot of a bucket's n-th row. Neighbouring rows get slots that lie far apart. */
  public static int slotOf(long row) {
    return (int) (row * 39) & (SLOTS - 1);
  }

  /** The i-th of n portions that are as equal as they can be. */
  public static Portion part(int bucket, int i, int n) {
    return new Portion(bucket, SLOTS * i / n, SLOTS * (i + 1) / n);
  }

  public int slots() {
    return to - from;
  }

  public double share() {
    return (double) slots() / SLOTS;
  }

  Portion first(int count) {
    return new Portion(bucket, from, Math.min(to, from + count));
  }

  Portion without(Portion first) {
    return new Portion(bucket, first.to, to);
  }
}
