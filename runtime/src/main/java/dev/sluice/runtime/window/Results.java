package dev.sluice.runtime.window;

import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;

/** Writes results that are values found elsewhere. */
final class Results {
  private Results() {}

  /** Makes result {@code i} a copy of a value, which then depends on nothing else. */
  static void copy(Vector from, int row, VectorBuffer out, int i) {
    share(from, row, out, i);
    out.adopt(i, 1);
  }

  /** Makes result {@code i} the same as the one before it. */
  static void repeat(VectorBuffer out, int i) {
    share(out.view(), i - 1, out, i);
  }

  private static void share(Vector from, int row, VectorBuffer out, int i) {
    if (from.isNull(row)) {
      out.setNull(i);
    } else {
      out.set(i, from.get(row));
    }
  }
}
