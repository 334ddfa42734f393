package dev.sluice.runtime.expr.kernel;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;

/** Loops over NULL flags. */
final class Nulls {
  private Nulls() {}

  /** The address of flags that are set where any column's are, or 0 if no column has any. */
  static long union(Vector[] columns, int rows, VectorBuffer out) {
    long union = 0;
    for (Vector column : columns) {
      if (union == 0) {
        union = column.nulls();
      } else if (column.mayHaveNulls() && column.nulls() != union) {
        or(union, column.nulls(), out.nulls(), rows);
        union = out.nulls();
      }
    }
    return union;
  }

  /** Restores the rule that the word of a NULL is 0. */
  static void clearWords(Vector vector, int rows) {
    long values = vector.values();
    long nulls = vector.nulls();
    for (int row = 0; row < rows; row++) {
      Memory.putWord(values, row, Memory.getWord(values, row) & (Memory.getByte(nulls + row) - 1));
    }
  }

  /** 1 for a NULL, otherwise 0. The test for absent flags goes the same way for a whole loop. */
  static int flag(long nulls, int row) {
    return nulls == 0 ? 0 : Memory.getByte(nulls + row);
  }

  private static void or(long a, long b, long to, int rows) {
    int row = 0;
    for (; row + 8 <= rows; row += 8) {
      Memory.putLong(to + row, Memory.getLong(a + row) | Memory.getLong(b + row));
    }
    for (; row < rows; row++) {
      Memory.putByte(to + row, (byte) (Memory.getByte(a + row) | Memory.getByte(b + row)));
    }
  }
}
