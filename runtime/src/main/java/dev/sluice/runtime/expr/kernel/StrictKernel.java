package dev.sluice.runtime.expr.kernel;

import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;

/**
 * A kernel whose result is NULL exactly where an argument is. Its loop need not look at the flags:
 * it may compute on the 0 that a NULL holds, provided that it raises no error for such a row.
 */
public abstract class StrictKernel implements Kernel {
  /**
   * Writes the words of the result; those of NULL rows are cleared afterwards.
   *
   * @param out where to write, which already tells which rows are NULL
   */
  protected abstract void compute(Vector[] arguments, int rows, Vector out, Heap heap);

  @Override
  public final Vector apply(Vector[] arguments, int rows, VectorBuffer out) {
    Vector result = new Vector(out.type(), out.values(), Nulls.union(arguments, rows, out));
    compute(arguments, rows, result, out.heap());
    if (result.mayHaveNulls()) {
      Nulls.clearWords(result, rows);
    }
    return result;
  }
}
