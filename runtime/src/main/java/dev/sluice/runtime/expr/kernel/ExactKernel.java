package dev.sluice.runtime.expr.kernel;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.WideDecimal;

/**
 * Arithmetic on two exact numbers, in two tiers. A loop without branches first treats the words as
 * plain 64-bit numbers, and notes whether any came near a limit. Only then is the batch done again
 * row by row, which finds the errors, and the decimals that need more than 64 bits.
 */
abstract class ExactKernel extends StrictKernel {
  final Type left;
  final Type right;
  final Type result;
  final WideDecimal wideLeft = new WideDecimal();
  final WideDecimal wideRight = new WideDecimal();

  ExactKernel(Signature signature) {
    this.left = signature.type(0);
    this.right = signature.type(1);
    this.result = signature.result();
  }

  /** Tries the whole batch, given the addresses of its words; false if the outcome is in doubt. */
  abstract boolean quickly(long a, long b, long out, int rows);

  /** One row's word, whatever the sizes and scales. */
  abstract long exactly(long a, long b, Heap heap);

  @Override
  protected final void compute(Vector[] arguments, int rows, Vector out, Heap heap) {
    Vector a = arguments[0];
    Vector b = arguments[1];
    if (quickly(a.values(), b.values(), out.values(), rows)) {
      return;
    }
    for (int row = 0; row < rows; row++) {
      if (!out.isNull(row)) {
        Memory.putWord(out.values(), row, exactly(a.get(row), b.get(row), heap));
      }
    }
  }

  final boolean areInline(long a, long b) {
    return Exact.isInline(left, a) && Exact.isInline(right, b);
  }

  final boolean haveOneScale() {
    return left.scale() == result.scale() && right.scale() == result.scale();
  }
}
