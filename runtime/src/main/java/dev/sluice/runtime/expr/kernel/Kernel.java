package dev.sluice.runtime.expr.kernel;

import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;

/** One operation on whole columns. It may keep scratch space, so it serves one worker. */
public interface Kernel {
  /**
   * The result for the first {@code rows} rows. It may refer to the arguments' memory.
   *
   * @param out a buffer of the result's type, just reset, that the kernel may write to
   */
  Vector apply(Vector[] arguments, int rows, VectorBuffer out);
}
