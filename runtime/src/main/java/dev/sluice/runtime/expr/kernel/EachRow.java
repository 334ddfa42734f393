package dev.sluice.runtime.expr.kernel;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Vector;

/** A function of the words of several columns, at the price of a virtual call a row. */
public final class EachRow extends StrictKernel {
  /** Computes the word for a row in which no argument is NULL. */
  public interface Body {
    long apply(Vector[] arguments, int row, Heap heap);
  }

  private final Body body;

  public EachRow(Body body) {
    this.body = body;
  }

  @Override
  protected void compute(Vector[] arguments, int rows, Vector out, Heap heap) {
    for (int row = 0; row < rows; row++) {
      if (!out.isNull(row)) {
        Memory.putWord(out.values(), row, body.apply(arguments, row, heap));
      }
    }
  }
}
