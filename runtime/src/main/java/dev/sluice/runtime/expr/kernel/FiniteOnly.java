package dev.sluice.runtime.expr.kernel;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Infinity;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;

/**
 * Keeps {@link Infinity} from a kernel that computes with dates or timestamps. Where an argument is
 * infinite, a date or timestamp that results is too; the distance to it is an error; and anything
 * else, such as its month, is NULL.
 */
public final class FiniteOnly implements Kernel {
  private final Kernel kernel;
  private final boolean isDistance;

  private FiniteOnly(Kernel kernel, boolean isDistance) {
    this.kernel = kernel;
    this.isDistance = isDistance;
  }

  /** The kernel itself, if no argument can be infinite. */
  public static Kernel of(Signature signature, Kernel kernel) {
    return signature.types().stream().anyMatch(Type::isMoment) ? of(kernel) : kernel;
  }

  public static Kernel of(Kernel kernel) {
    return new FiniteOnly(kernel, false);
  }

  public static Kernel ofDistance(Kernel kernel) {
    return new FiniteOnly(kernel, true);
  }

  @Override
  public Vector apply(Vector[] arguments, int rows, VectorBuffer out) {
    Vector[] finite = arguments;
    for (int i = 0; i < arguments.length; i++) {
      if (arguments[i].type().isMoment() && mayBeInfinite(arguments[i], rows)) {
        finite = finite == arguments ? arguments.clone() : finite;
        finite[i] = withStandIns(arguments[i], rows, out.heap());
      }
    }
    Vector result = kernel.apply(finite, rows, out);
    if (finite == arguments) {
      return result;
    }
    out.copyWords(result, rows, 0);
    for (int row = 0; row < rows; row++) {
      int sign = result.isNull(row) ? 0 : sign(arguments, row);
      if (sign != 0) {
        writeResult(sign, out, row);
      }
    }
    return out.view();
  }

  private void writeResult(int sign, VectorBuffer out, int row) {
    if (isDistance) {
      throw new SluiceException(
          ErrorCode.OVERFLOW, "Cannot subtract infinite dates or timestamps; isfinite finds them");
    } else if (out.type().isMoment()) {
      out.set(row, Infinity.word(out.type(), sign));
    } else {
      out.setNull(row);
    }
  }

  private static boolean mayBeInfinite(Vector column, int rows) {
    long bias = Exact.bias(Infinity.word(column.type(), 1) / 2);
    long words = column.values();
    long seen = 0;
    for (int row = 0; row < rows; row++) {
      seen |= Memory.getWord(words, row) + bias;
    }
    return Exact.exceeds(seen, bias);
  }

  private static Vector withStandIns(Vector column, int rows, Heap heap) {
    long words = heap.scratch(8L * rows);
    for (int row = 0; row < rows; row++) {
      long word = column.get(row);
      Memory.putWord(words, row, Infinity.sign(column.type(), word) == 0 ? word : 0);
    }
    return new Vector(column.type(), words, column.nulls());
  }

  private static int sign(Vector[] arguments, int row) {
    for (Vector argument : arguments) {
      int sign = argument.type().isMoment() ? Infinity.sign(argument.type(), argument.get(row)) : 0;
      if (sign != 0) {
        return sign;
      }
    }
    return 0;
  }
}
