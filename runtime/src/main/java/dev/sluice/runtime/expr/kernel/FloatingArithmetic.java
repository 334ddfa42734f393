package dev.sluice.runtime.expr.kernel;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;

/**
 * Arithmetic on REAL and DOUBLE. Each loop notes whether any result is not finite; only then are
 * the rows searched for an overflow or a division by zero.
 */
public final class FloatingArithmetic extends StrictKernel {
  /** One in the exponent: adding it carries into the sign only from an infinity or NaN. */
  private static final long EXPONENT_UNIT = 1L << 52;

  /** Computes a batch, given the addresses of its words; negative if a result is not finite. */
  private interface Loop {
    long run(long a, long b, long out, int rows);
  }

  private final Loop loop;
  private final boolean divides;

  private FloatingArithmetic(Loop loop, boolean divides) {
    this.loop = loop;
    this.divides = divides;
  }

  public static Kernel add() {
    return new FloatingArithmetic(FloatingArithmetic::sums, false);
  }

  public static Kernel subtract() {
    return new FloatingArithmetic(FloatingArithmetic::differences, false);
  }

  public static Kernel multiply() {
    return new FloatingArithmetic(FloatingArithmetic::products, false);
  }

  public static Kernel divide() {
    return new FloatingArithmetic(FloatingArithmetic::quotients, true);
  }

  public static Kernel remainder() {
    return new FloatingArithmetic(FloatingArithmetic::remainders, true);
  }

  /** Multiplies one argument by a positive constant, and lets an overflow be infinite. */
  public static Kernel times(double factor) {
    return (arguments, rows, out) -> {
      long from = arguments[0].values();
      long to = out.values();
      for (int row = 0; row < rows; row++) {
        Memory.putDouble(to + 8L * row, load(from, row) * factor);
      }
      return new Vector(out.type(), to, arguments[0].nulls());
    };
  }

  @Override
  protected void compute(Vector[] arguments, int rows, Vector out, Heap heap) {
    long suspect = loop.run(arguments[0].values(), arguments[1].values(), out.values(), rows);
    if (out.type().kind() == Type.Kind.REAL) {
      suspect |= roundToReal(out.values(), rows);
    }
    for (int row = 0; suspect < 0 && row < rows; row++) {
      if (!out.isNull(row)) {
        check(arguments[0].getDouble(row), arguments[1].getDouble(row), out, row);
      }
    }
  }

  private void check(double a, double b, Vector out, int row) {
    if (divides && b == 0 && !Double.isNaN(a)) {
      throw Exact.divisionByZero();
    }
    if (Double.isInfinite(out.getDouble(row)) && Double.isFinite(a) && Double.isFinite(b)) {
      throw Exact.outOfRange("The result", out.type());
    }
  }

  private static long sums(long a, long b, long out, int rows) {
    long suspect = 0;
    for (int row = 0; row < rows; row++) {
      suspect |= store(out, row, load(a, row) + load(b, row));
    }
    return suspect;
  }

  private static long differences(long a, long b, long out, int rows) {
    long suspect = 0;
    for (int row = 0; row < rows; row++) {
      suspect |= store(out, row, load(a, row) - load(b, row));
    }
    return suspect;
  }

  private static long products(long a, long b, long out, int rows) {
    long suspect = 0;
    for (int row = 0; row < rows; row++) {
      suspect |= store(out, row, load(a, row) * load(b, row));
    }
    return suspect;
  }

  private static long quotients(long a, long b, long out, int rows) {
    long suspect = 0;
    for (int row = 0; row < rows; row++) {
      suspect |= store(out, row, load(a, row) / load(b, row));
    }
    return suspect;
  }

  private static long remainders(long a, long b, long out, int rows) {
    long suspect = 0;
    for (int row = 0; row < rows; row++) {
      suspect |= store(out, row, load(a, row) % load(b, row));
    }
    return suspect;
  }

  private static long roundToReal(long out, int rows) {
    long suspect = 0;
    for (int row = 0; row < rows; row++) {
      suspect |= store(out, row, (float) load(out, row));
    }
    return suspect;
  }

  private static double load(long values, int row) {
    return Memory.getDouble(values + 8L * row);
  }

  /** Returns a negative number if the value is not finite. */
  private static long store(long values, int row, double value) {
    long word = Double.doubleToRawLongBits(value);
    Memory.putWord(values, row, word);
    return word ^ (word + EXPONENT_UNIT);
  }
}
