package dev.sluice.runtime.expr.kernel;

/**
 * Tests that give 1 or 0 by arithmetic. The JIT compiles {@code a < b ? 1 : 0} to a branch if the
 * first queries made it look predictable, and later ones would pay for that on every other row.
 */
public final class Bits {
  private Bits() {}

  public static long notEqual(long a, long b) {
    long difference = a ^ b;
    return (difference | -difference) >>> 63;
  }

  public static long equal(long a, long b) {
    return notEqual(a, b) ^ 1;
  }

  /** The sign of the difference, corrected where the subtraction overflows. */
  public static long less(long a, long b) {
    long difference = a - b;
    return (difference ^ ((a ^ b) & (difference ^ a))) >>> 63;
  }

  /** {@code ifSet} where the mask has ones, and {@code ifClear} where it has zeros. */
  public static long choose(long mask, long ifSet, long ifClear) {
    return ifClear ^ ((ifSet ^ ifClear) & mask);
  }
}
