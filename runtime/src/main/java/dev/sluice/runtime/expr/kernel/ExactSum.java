package dev.sluice.runtime.expr.kernel;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Heap;
import java.math.BigDecimal;

/** Addition and subtraction of exact numbers, times and intervals. */
public final class ExactSum extends ExactKernel {
  private final boolean subtracts;
  private final boolean rightIsConstant;
  private final long bias;
  private boolean allNatural = true;

  private ExactSum(Signature signature, boolean subtracts) {
    super(signature);
    this.subtracts = subtracts;
    this.rightIsConstant = signature.constant(1) != null;
    this.bias = Exact.bias(Exact.largestWord(result));
  }

  public static Kernel add(Signature signature) {
    return new ExactSum(signature, false);
  }

  public static Kernel subtract(Signature signature) {
    return new ExactSum(signature, true);
  }

  /** Whether the types leave room for an overflow, in a sum of any kind of number. */
  public static boolean canOverflow(Signature signature) {
    if (signature.result().isFloating()) {
      return true;
    }
    BigDecimal most = Exact.magnitude(signature, 0).add(Exact.magnitude(signature, 1));
    return most.compareTo(Exact.largest(signature.result())) > 0;
  }

  // If the result and one operand are small, so is the other: it is no reference, and nothing
  // wrapped around. So at most one operand is watched.
  @Override
  boolean quickly(long a, long b, long out, int rows) {
    if (!haveOneScale() || rows == 0) {
      return false;
    }
    long first = Memory.getLong(b);
    long seen;
    if (rightIsConstant && !Exact.exceeds(first + bias, bias)) {
      seen = addConstant(a, subtracts ? -first : first, out, rows, bias);
    } else if (subtracts) {
      seen = difference(a, b, out, rows, bias);
    } else {
      allNatural =
          allNatural && addNatural(a, b, out, rows) >>> Long.numberOfTrailingZeros(bias) == 0;
      seen = allNatural ? 0 : addAny(a, b, out, rows, bias);
    }
    return !Exact.exceeds(seen, bias);
  }

  @Override
  long exactly(long a, long b, Heap heap) {
    long word = subtracts ? a - b : a + b;
    boolean wrapped = ((a ^ word) & ((subtracts ? ~b : b) ^ word)) < 0;
    if (!wrapped && haveOneScale() && areInline(a, b) && Exact.isWord(result, word)) {
      return word;
    }
    wideRight.set(right, b);
    return Exact.word(
        result, wideLeft.set(left, a).add(subtracts ? wideRight.negate() : wideRight), heap);
  }

  private static long addConstant(long a, long constant, long out, int rows, long bias) {
    long seen = 0;
    for (int row = 0; row < rows; row++) {
      long sum = Memory.getWord(a, row) + constant;
      Memory.putWord(out, row, sum);
      seen |= sum + bias;
    }
    return seen;
  }

  /** Most columns have no negative number, and then the operands' bits tell all, with no bias. */
  private static long addNatural(long a, long b, long out, int rows) {
    long seen = 0;
    for (int row = 0; row < rows; row++) {
      long x = Memory.getWord(a, row);
      long y = Memory.getWord(b, row);
      Memory.putWord(out, row, x + y);
      seen |= x | y;
    }
    return seen << 1 | seen;
  }

  private static long addAny(long a, long b, long out, int rows, long bias) {
    long seen = 0;
    for (int row = 0; row < rows; row++) {
      long x = Memory.getWord(a, row);
      long sum = x + Memory.getWord(b, row);
      Memory.putWord(out, row, sum);
      seen |= (x + bias) | (sum + bias);
    }
    return seen;
  }

  private static long difference(long a, long b, long out, int rows, long bias) {
    long seen = 0;
    for (int row = 0; row < rows; row++) {
      long x = Memory.getWord(a, row);
      long difference = x - Memory.getWord(b, row);
      Memory.putWord(out, row, difference);
      seen |= (x + bias) | (difference + bias);
    }
    return seen;
  }
}
