package dev.sluice.runtime.expr.kernel;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;

/**
 * Picks one of several columns for each row, without a branch: it starts from the last choice and
 * lays each earlier one over it. Heap values stay where they are.
 */
public final class Choice {
  private Choice() {}

  /** CASE, given condition, value, condition, value, and so on, and last the value for ELSE. */
  public static Vector firstTrue(Vector[] arguments, int rows, VectorBuffer out) {
    Vector below = arguments[arguments.length - 1];
    for (int i = arguments.length - 3; i >= 0; i -= 2) {
      long condition = arguments[i].values();
      Vector above = arguments[i + 1];
      chooseWords(condition, above.values(), below.values(), out.values(), rows);
      if (above.mayHaveNulls() || below.mayHaveNulls()) {
        chooseFlags(condition, above.nulls(), below.nulls(), out.nulls(), rows);
      }
      below = out.view();
    }
    return below;
  }

  /** COALESCE. */
  public static Vector firstPresent(Vector[] arguments, int rows, VectorBuffer out) {
    Vector soFar = arguments[0];
    for (int i = 1; i < arguments.length && soFar.mayHaveNulls(); i++) {
      Vector next = arguments[i];
      fillNulls(soFar, next.values(), out.values(), rows);
      if (!next.mayHaveNulls()) {
        return new Vector(out.type(), out.values(), 0);
      }
      andFlags(soFar.nulls(), next.nulls(), out.nulls(), rows);
      soFar = out.view();
    }
    return soFar;
  }

  /** NULLIF. */
  public static Vector nullIfEqual(Vector[] arguments, int rows, VectorBuffer out) {
    long to = Comparison.equal(false).apply(arguments, rows, out).values();
    long nulls = out.nulls();
    Vector value = arguments[0];
    for (int row = 0; row < rows; row++) {
      long equal = Memory.getWord(to, row);
      Memory.putByte(nulls + row, (byte) (equal | Nulls.flag(value.nulls(), row)));
      Memory.putWord(to, row, value.get(row) & (equal - 1));
    }
    return out.view();
  }

  private static void chooseWords(long condition, long above, long below, long to, int rows) {
    for (int row = 0; row < rows; row++) {
      long mask = -Memory.getWord(condition, row);
      Memory.putWord(
          to, row, Bits.choose(mask, Memory.getWord(above, row), Memory.getWord(below, row)));
    }
  }

  private static void chooseFlags(long condition, long above, long below, long to, int rows) {
    for (int row = 0; row < rows; row++) {
      long mask = -Memory.getWord(condition, row);
      Memory.putByte(
          to + row, (byte) Bits.choose(mask, Nulls.flag(above, row), Nulls.flag(below, row)));
    }
  }

  private static void fillNulls(Vector vector, long filler, long to, int rows) {
    long values = vector.values();
    long nulls = vector.nulls();
    for (int row = 0; row < rows; row++) {
      long fill = Memory.getWord(filler, row) & -Memory.getByte(nulls + row);
      Memory.putWord(to, row, Memory.getWord(values, row) | fill);
    }
  }

  private static void andFlags(long a, long b, long to, int rows) {
    for (int row = 0; row < rows; row++) {
      Memory.putByte(to + row, (byte) (Memory.getByte(a + row) & Memory.getByte(b + row)));
    }
  }
}
