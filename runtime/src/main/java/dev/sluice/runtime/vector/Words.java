package dev.sluice.runtime.vector;

/** SQL's equality and order on words: -0.0 equals 0.0, and NaN equals NaN and is the greatest. */
public final class Words {
  private Words() {}

  /** The one word that stands for all doubles equal to this one. */
  public static long canonicalDouble(long word) {
    return Double.doubleToLongBits(Double.longBitsToDouble(word) + 0.0);
  }

  /** A number that orders, signed, as the double does. */
  public static long sortableDouble(long word) {
    long bits = canonicalDouble(word);
    return bits ^ ((bits >> 63) >>> 1);
  }

  /** Compares two values that are not NULL. */
  public static int compare(Type type, long a, long b) {
    if (type.isFloating()) {
      return Long.compare(sortableDouble(a), sortableDouble(b));
    }
    if (type.isText()) {
      return Text.compare(a, b);
    }
    return type.usesHeap() ? Decimals.compare(a, b) : Long.compare(a, b);
  }
}
