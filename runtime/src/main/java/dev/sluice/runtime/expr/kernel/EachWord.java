package dev.sluice.runtime.expr.kernel;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Vector;

/**
 * A function of one word, at the price of a virtual call a row. A run of equal words, such as a
 * join makes of one side's columns, is computed once.
 */
public final class EachWord extends StrictKernel {
  /** Maps a word that is not NULL to another, which it may put in the heap. */
  public interface Body {
    long apply(long word, Heap heap);
  }

  private final Body body;

  public EachWord(Body body) {
    this.body = body;
  }

  @Override
  protected void compute(Vector[] arguments, int rows, Vector out, Heap heap) {
    long from = arguments[0].values();
    long to = out.values();
    boolean known = false;
    long previous = 0;
    long result = 0;
    for (int row = 0; row < rows; row++) {
      long word = Memory.getWord(from, row);
      if ((word != previous || !known) && !out.isNull(row)) {
        result = body.apply(word, heap);
        previous = word;
        known = true;
      }
      Memory.putWord(to, row, result);
    }
  }
}
