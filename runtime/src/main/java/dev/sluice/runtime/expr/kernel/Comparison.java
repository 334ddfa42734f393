package dev.sluice.runtime.expr.kernel;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Text;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.Words;

/** The six comparisons, as equality and "less", with the operands swapped or the answer negated. */
public final class Comparison extends StrictKernel {
  private final boolean ordering;
  private final int first;
  private final long negation;

  private Comparison(boolean ordering, boolean swapped, boolean negated) {
    this.ordering = ordering;
    this.first = swapped ? 1 : 0;
    this.negation = negated ? 1 : 0;
  }

  public static Comparison equal(boolean negated) {
    return new Comparison(false, false, negated);
  }

  public static Comparison less(boolean negated) {
    return new Comparison(true, false, negated);
  }

  public static Comparison greater(boolean negated) {
    return new Comparison(true, true, negated);
  }

  @Override
  protected void compute(Vector[] arguments, int rows, Vector out, Heap heap) {
    Vector a = arguments[first];
    Vector b = arguments[1 - first];
    if (a.type().isFloating()) {
      compareFloating(a.values(), b.values(), out.values(), rows);
    } else if (!wordsSuffice(a, b, rows)) {
      compareSlowly(a, b, out.values(), rows);
    } else if (ordering) {
      lessWords(a.values(), b.values(), out.values(), rows, negation);
    } else {
      equalWords(a.values(), b.values(), out.values(), rows, negation);
    }
  }

  private boolean wordsSuffice(Vector a, Vector b, int rows) {
    if (a.type().isText()) {
      return !ordering && !(b.hasReferences(rows) && a.hasReferences(rows));
    }
    return a.type().scale() == b.type().scale() && !a.hasReferences(rows) && !b.hasReferences(rows);
  }

  private static void equalWords(long a, long b, long out, int rows, long negation) {
    long flip = negation ^ 1;
    for (int row = 0; row < rows; row++) {
      Memory.putWord(
          out, row, Bits.notEqual(Memory.getWord(a, row), Memory.getWord(b, row)) ^ flip);
    }
  }

  private static void lessWords(long a, long b, long out, int rows, long negation) {
    for (int row = 0; row < rows; row++) {
      Memory.putWord(
          out, row, Bits.less(Memory.getWord(a, row), Memory.getWord(b, row)) ^ negation);
    }
  }

  private void compareFloating(long a, long b, long out, int rows) {
    boolean less = ordering;
    long flip = negation;
    for (int row = 0; row < rows; row++) {
      long x = Words.sortableDouble(Memory.getWord(a, row));
      long y = Words.sortableDouble(Memory.getWord(b, row));
      Memory.putWord(out, row, (less ? Bits.less(x, y) : Bits.equal(x, y)) ^ flip);
    }
  }

  private void compareSlowly(Vector a, Vector b, long out, int rows) {
    boolean text = a.type().isText();
    for (int row = 0; row < rows; row++) {
      long x = a.get(row);
      long y = b.get(row);
      boolean holds;
      if (text) {
        holds = ordering ? Text.compare(x, y) < 0 : Heap.equal(x, y);
      } else {
        int order = Exact.value(a.type(), x).compareTo(Exact.value(b.type(), y));
        holds = ordering ? order < 0 : order == 0;
      }
      Memory.putWord(out, row, (holds ? 1 : 0) ^ negation);
    }
  }
}
