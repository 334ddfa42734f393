package dev.sluice.runtime.expr.kernel;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.WideDecimal;
import dev.sluice.runtime.vector.Words;
import java.math.RoundingMode;

/** The six comparisons, as equality and "less", with the operands swapped or the answer negated. */
public final class Comparison extends StrictKernel {
  private final boolean ordering;
  private final int first;
  private final long negation;
  private final WideDecimal wideLeft = new WideDecimal();
  private final WideDecimal wideRight = new WideDecimal();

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
    } else if (ordering && a.type().scale() != b.type().scale()) {
      lessAtCoarserScale(a, b, out.values(), rows, heap);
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

  /**
   * For a whole n, n &lt; x exactly if n &lt; ceil(x), and x &lt; n if floor(x) &lt; n. The side
   * with more places is often one average for all rows, which is then rounded once.
   */
  private void lessAtCoarserScale(Vector a, Vector b, long out, int rows, Heap heap) {
    boolean roundsLeft = a.type().scale() > b.type().scale();
    Vector fine = roundsLeft ? a : b;
    Vector coarse = roundsLeft ? b : a;
    Type type = Type.quotient(coarse.type().scale());
    RoundingMode mode = roundsLeft ? RoundingMode.FLOOR : RoundingMode.CEILING;
    long previous = 0;
    long rounded = 0;
    for (int row = 0; row < rows; row++) {
      if (fine.get(row) != previous) {
        previous = fine.get(row);
        rounded = wideLeft.set(fine.type(), previous).round(type.scale(), mode).word(type, heap);
      }
      long word = coarse.get(row);
      int order =
          Exact.isInline(coarse.type(), word) && !Heap.isReference(rounded)
              ? Long.compare(word, rounded)
              : wideLeft.set(coarse.type(), word).compareTo(wideRight.set(type, rounded));
      Memory.putWord(out, row, ((roundsLeft ? -order : order) >>> 31) ^ negation);
    }
  }

  private void compareSlowly(Vector a, Vector b, long out, int rows) {
    boolean alike =
        a.type().usesHeap() && b.type().usesHeap() && a.type().scale() == b.type().scale();
    for (int row = 0; row < rows; row++) {
      long x = a.get(row);
      long y = b.get(row);
      boolean holds;
      if (alike) {
        holds = ordering ? Words.compare(a.type(), x, y) < 0 : Heap.equal(x, y);
      } else {
        int order = wideLeft.set(a.type(), x).compareTo(wideRight.set(b.type(), y));
        holds = ordering ? order < 0 : order == 0;
      }
      Memory.putWord(out, row, (holds ? 1 : 0) ^ negation);
    }
  }
}
