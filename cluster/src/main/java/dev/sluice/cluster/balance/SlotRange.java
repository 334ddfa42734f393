package dev.sluice.cluster.balance;

/**
 * Some of a bucket's probe rows, to be joined with all of its build rows. A bucket's probe rows are
 * dealt into {@link #SLOTS} slots like cards, so each slot is a fair sample of it; a slot range is
 * the slots from {@code from} up to {@code to}.
 */
public record SlotRange(int bucket, int from, int to) {
  public static final int SLOTS = 64;

  public static SlotRange whole(int bucket) {
    return new SlotRange(bucket, 0, SLOTS);
  }

  /** The slot of a bucket's n-th row. Neighbouring rows get slots that lie far apart. */
  public static int slotOf(long row) {
    return (int) (row * 39) & (SLOTS - 1);
  }

  /** The i-th of n slot ranges that are as equal as they can be. */
  public static SlotRange part(int bucket, int i, int n) {
    return new SlotRange(bucket, SLOTS * i / n, SLOTS * (i + 1) / n);
  }

  public int slots() {
    return to - from;
  }

  public double share() {
    return (double) slots() / SLOTS;
  }

  SlotRange first(int count) {
    return new SlotRange(bucket, from, Math.min(to, from + count));
  }

  SlotRange without(SlotRange first) {
    return new SlotRange(bucket, first.to, to);
  }
}
