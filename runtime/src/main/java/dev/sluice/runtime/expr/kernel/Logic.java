package dev.sluice.runtime.expr.kernel;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;

/** Three-valued logic. A NULL's word is 0, so a word of 1 means TRUE whatever the flags say. */
public final class Logic {
  private Logic() {}

  public static Kernel not() {
    return new StrictKernel() {
      @Override
      protected void compute(Vector[] arguments, int rows, Vector out, Heap heap) {
        long from = arguments[0].values();
        long to = out.values();
        for (int row = 0; row < rows; row++) {
          Memory.putWord(to, row, Memory.getWord(from, row) ^ 1);
        }
      }
    };
  }

  public static Vector isTrue(Vector[] arguments, int rows, VectorBuffer out) {
    return new Vector(Type.BOOLEAN, arguments[0].values(), 0);
  }

  public static Kernel isNull(boolean negated) {
    int flip = negated ? 1 : 0;
    return (arguments, rows, out) -> {
      long nulls = arguments[0].nulls();
      long to = out.values();
      for (int row = 0; row < rows; row++) {
        Memory.putWord(to, row, Nulls.flag(nulls, row) ^ flip);
      }
      return out.view();
    };
  }

  /** Never NULL: whether a value is TRUE or NULL. */
  public static Vector isNotFalse(Vector[] arguments, int rows, VectorBuffer out) {
    Vector value = arguments[0];
    if (!value.mayHaveNulls()) {
      return value;
    }
    for (int row = 0; row < rows; row++) {
      out.set(row, value.get(row) | Memory.getByte(value.nulls() + row));
    }
    return out.view();
  }

  /** Never NULL: whether a value is FALSE or NULL. */
  public static Vector isNotTrue(Vector[] arguments, int rows, VectorBuffer out) {
    long from = arguments[0].values();
    long to = out.values();
    for (int row = 0; row < rows; row++) {
      Memory.putWord(to, row, Memory.getWord(from, row) ^ 1);
    }
    return out.view();
  }

  public static Kernel notDistinct() {
    Kernel equal = Comparison.equal(false);
    return (arguments, rows, out) -> {
      long to = equal.apply(arguments, rows, out).values();
      long a = arguments[0].nulls();
      long b = arguments[1].nulls();
      for (int row = 0; a != 0 && b != 0 && row < rows; row++) {
        int bothNull = Memory.getByte(a + row) & Memory.getByte(b + row);
        Memory.putWord(to, row, Memory.getWord(to, row) | bothNull);
      }
      return new Vector(Type.BOOLEAN, to, 0);
    };
  }

  /** The conjunction of two or more columns: NULL where one is NULL and none is FALSE. */
  public static Vector and(Vector[] arguments, int rows, VectorBuffer out) {
    long to = out.values();
    long soFar = arguments[0].values();
    for (int i = 1; i < arguments.length; i++) {
      andWords(soFar, arguments[i].values(), to, rows);
      soFar = to;
    }
    long nulls = Nulls.union(arguments, rows, out);
    for (int i = 0; nulls != 0 && i < arguments.length; i++) {
      unlessFalse(nulls, arguments[i], out.nulls(), rows);
      nulls = out.nulls();
    }
    return out.view();
  }

  /** The disjunction of two or more columns: NULL where one is NULL and none is TRUE. */
  public static Vector or(Vector[] arguments, int rows, VectorBuffer out) {
    long to = out.values();
    long soFar = arguments[0].values();
    for (int i = 1; i < arguments.length; i++) {
      orWords(soFar, arguments[i].values(), to, rows);
      soFar = to;
    }
    long nulls = Nulls.union(arguments, rows, out);
    if (nulls != 0) {
      unlessTrue(nulls, to, out.nulls(), rows);
    }
    return out.view();
  }

  private static void andWords(long a, long b, long to, int rows) {
    for (int row = 0; row < rows; row++) {
      Memory.putWord(to, row, Memory.getWord(a, row) & Memory.getWord(b, row));
    }
  }

  private static void orWords(long a, long b, long to, int rows) {
    for (int row = 0; row < rows; row++) {
      Memory.putWord(to, row, Memory.getWord(a, row) | Memory.getWord(b, row));
    }
  }

  private static void unlessFalse(long flags, Vector operand, long to, int rows) {
    for (int row = 0; row < rows; row++) {
      long notFalse = operand.get(row) | Nulls.flag(operand.nulls(), row);
      Memory.putByte(to + row, (byte) (Memory.getByte(flags + row) & notFalse));
    }
  }

  private static void unlessTrue(long flags, long values, long to, int rows) {
    for (int row = 0; row < rows; row++) {
      Memory.putByte(to + row, (byte) (Memory.getByte(flags + row) & ~Memory.getWord(values, row)));
    }
  }
}
