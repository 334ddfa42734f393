package dev.sluice.runtime.expr.kernel;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Vector;

/**
 * Whether a word lies between two others, both included, or with {@code negated} outside them: the
 * form that comparisons with constants take, one or two at a time.
 */
public record WordRange(long low, long high, boolean negated) implements ScalarFunction {
  public static final WordRange EMPTY = new WordRange(Long.MIN_VALUE, Long.MAX_VALUE, true);

  /** The words in both ranges, neither of which is negated. */
  public WordRange intersect(WordRange other) {
    long from = Math.max(low, other.low);
    long to = Math.min(high, other.high);
    return from <= to ? new WordRange(from, to, false) : EMPTY;
  }

  public boolean contains(long word) {
    return (word >= low && word <= high) != negated;
  }

  @Override
  public String sqlName() {
    return (negated ? "OUTSIDE[" : "WITHIN[") + low + ", " + high + "]";
  }

  @Override
  public Failure failure(Signature signature) {
    return Failure.NONE;
  }

  @Override
  public double cost(Signature signature) {
    return 0.5;
  }

  @Override
  public Kernel kernel(Signature signature) {
    return new StrictKernel() {
      @Override
      protected void compute(Vector[] arguments, int rows, Vector out, Heap heap) {
        test(arguments[0].values(), out.values(), rows);
      }
    };
  }

  /** Lists those of the first {@code count} rows that pass, and returns how many they are. */
  public int selectFromAll(long values, int[] rows, int count) {
    long start = start();
    long span = span();
    int flip = flip();
    int kept = 0;
    for (int row = 0; row < count; row++) {
      rows[kept] = row;
      kept += beyond(Memory.getWord(values, row) - start, span) ^ flip;
    }
    return kept;
  }

  /** Keeps those of the listed rows that pass, and returns how many they are. */
  public int select(long values, int[] rows, int count) {
    long start = start();
    long span = span();
    int flip = flip();
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int row = rows[i];
      rows[kept] = row;
      kept += beyond(Memory.getWord(values, row) - start, span) ^ flip;
    }
    return kept;
  }

  private void test(long from, long to, int rows) {
    long start = start();
    long span = span();
    int flip = flip();
    for (int row = 0; row < rows; row++) {
      Memory.putWord(to, row, beyond(Memory.getWord(from, row) - start, span) ^ flip);
    }
  }

  /** 0 if the offset is from 0 to the span, otherwise 1. */
  private static int beyond(long offset, long span) {
    return (int) ((offset | (span - offset)) >>> 63);
  }

  // That test needs a span below 2^63. Words wrap around like a clock, so a wider range is tested
  // as the outside of the narrow one that runs from just above its end to just below its start.
  private boolean isWide() {
    return high - low < 0;
  }

  private long start() {
    return isWide() ? high + 1 : low;
  }

  private long span() {
    return isWide() ? low - high - 2 : high - low;
  }

  private int flip() {
    return isWide() == negated ? 1 : 0;
  }
}
