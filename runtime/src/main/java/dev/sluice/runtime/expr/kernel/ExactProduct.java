package dev.sluice.runtime.expr.kernel;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Heap;
import java.math.BigDecimal;

/** Multiplication of exact numbers, and of an interval by an integer. */
public final class ExactProduct extends ExactKernel {
  private final boolean scalesAdd;
  private final long bias;
  private boolean sawLargeFactor;

  public ExactProduct(Signature signature) {
    super(signature);
    this.scalesAdd = left.scale() + right.scale() == result.scale();
    this.bias = Exact.bias(Exact.largestWord(result));
  }

  /** Whether the types leave room for an overflow, in a product of any kind of number. */
  public static boolean canOverflow(Signature signature) {
    if (signature.result().isFloating()) {
      return true;
    }
    BigDecimal most = Exact.magnitude(signature, 0).multiply(Exact.magnitude(signature, 1));
    return most.compareTo(Exact.largest(signature.result())) > 0;
  }

  // A reference needs no test of its own: times 0 it rightly gives 0, and otherwise far too much.
  @Override
  boolean quickly(long a, long b, long out, int rows) {
    if (!scalesAdd) {
      return false;
    }
    if (!sawLargeFactor && multiplySmall(a, b, out, rows, bias)) {
      return true;
    }
    sawLargeFactor = true;
    return multiplyAny(a, b, out, rows, bias);
  }

  @Override
  long exactly(long a, long b, Heap heap) {
    if (scalesAdd && areInline(a, b) && Exact.productFits(a, b) && Exact.isWord(result, a * b)) {
      return a * b;
    }
    return Exact.word(result, wideLeft.set(left, a).multiply(wideRight.set(right, b)), heap);
  }

  /** Factors from 0 to 2^31 cannot wrap around, which saves computing the upper half. */
  private static boolean multiplySmall(long a, long b, long out, int rows, long bias) {
    long factors = 0;
    long products = 0;
    for (int row = 0; row < rows; row++) {
      long x = Memory.getWord(a, row);
      long y = Memory.getWord(b, row);
      Memory.putWord(out, row, x * y);
      factors |= x | y;
      products |= x * y;
    }
    return factors >>> 31 == 0 && products < bias;
  }

  private static boolean multiplyAny(long a, long b, long out, int rows, long bias) {
    long lost = 0;
    long products = 0;
    for (int row = 0; row < rows; row++) {
      long x = Memory.getWord(a, row);
      long y = Memory.getWord(b, row);
      long product = x * y;
      Memory.putWord(out, row, product);
      lost |= Math.multiplyHigh(x, y) ^ (product >> 63);
      products |= product + bias;
    }
    return lost == 0 && !Exact.exceeds(products, bias);
  }
}
