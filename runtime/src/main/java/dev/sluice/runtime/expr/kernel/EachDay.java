package dev.sluice.runtime.expr.kernel;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Vector;
import java.util.Arrays;

/**
 * A function of a DATE whose results never lie in a heap. A column holds few different days and
 * they are close together, so results are kept in a small table, indexed by the day's lowest bits.
 */
public final class EachDay extends StrictKernel {
  private static final int MAX_DAYS = 4096;

  /** Outside the range of DATE. */
  private static final long NO_DAY = Long.MIN_VALUE;

  private final EachWord.Body body;

  /** Pairs of a day and its result. */
  private long[] known = {};

  /** The body must not fail for day 0, which is what a NULL holds. */
  public EachDay(EachWord.Body body) {
    this.body = body;
  }

  @Override
  protected void compute(Vector[] arguments, int rows, Vector out, Heap heap) {
    if (known.length < 2 * Math.min(MAX_DAYS, 8 * rows)) {
      known = new long[2 * Math.min(MAX_DAYS, 16 * Integer.highestOneBit(rows))];
      Arrays.fill(known, NO_DAY);
    }
    long[] table = known;
    long from = arguments[0].values();
    long to = out.values();
    for (int row = 0; row < rows; row++) {
      long day = Memory.getWord(from, row);
      int slot = (2 * (int) day) & (table.length - 1);
      if (table[slot] != day) {
        table[slot + 1] = body.apply(day, heap);
        table[slot] = day;
      }
      Memory.putWord(to, row, table[slot + 1]);
    }
  }
}
