package dev.sluice.runtime.window;

import dev.sluice.runtime.accumulator.Numbers;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.plan.WindowCall;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;
import org.jspecify.annotations.Nullable;

/**
 * One call over the sorted rows. It may first <em>survey</em> each page, to keep a little about it,
 * so that later any page can be evaluated without reading all those that its frames span.
 */
interface WindowFunction {

  /** One worker's part in a function. */
  interface Evaluator {
    /** Writes a result for each of the rows. Heap values stay valid until the next call. */
    void evaluate(Positions at, VectorBuffer out);

    /** How many of the rows, one at least, it can evaluate in a short step. */
    default int affordableRows(Positions at) {
      return at.count();
    }
  }

  /** Looks at one page. Different pages may be surveyed at once. */
  default void survey(int page, Batch rows) {}

  default void endSurvey() {}

  /**
   * Its frames, if an evaluator works from each to the next, and must read a whole one to start.
   */
  default @Nullable Frames incrementalFrames() {
    return null;
  }

  Evaluator newEvaluator();

  /** An argument that counts rows, cut down to where adding a position to it cannot overflow. */
  static long count(Vector column, int row) {
    long word = column.get(row);
    long value = column.type().isInteger() ? word : (long) Numbers.toDouble(column.type(), word);
    return Math.max(-(1L << 61), Math.min(1L << 61, value));
  }

  static long positiveCount(Vector column, int row, WindowCall call) {
    long count = count(column, row);
    if (count <= 0) {
      throw new SluiceException(
          ErrorCode.INVALID_ARGUMENT,
          "The argument of %s must be greater than zero, but is %d".formatted(call.kind(), count));
    }
    return count;
  }
}
