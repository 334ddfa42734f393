package dev.sluice.runtime.expr.cast;

import dev.sluice.runtime.expr.kernel.EachWord;
import dev.sluice.runtime.expr.kernel.Exact;
import dev.sluice.runtime.expr.kernel.Kernel;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Values;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.WideDecimal;
import org.jspecify.annotations.Nullable;

/** Conversions among the integers, decimals, floating types and BOOLEAN. */
final class NumberCasts {
  /** A double holds every integer up to here, so one division rounds a decimal correctly. */
  private static final long EXACT_IN_DOUBLE = 1L << 53;

  /** Converts a batch, given the addresses of its words; false if some value was too large. */
  private interface Loop {
    boolean run(long from, long to, int rows);
  }

  private NumberCasts() {}

  static EachWord.Body conversion(Type from, Type to) {
    if (to.kind() == Type.Kind.BOOLEAN) {
      return from.isFloating()
          ? (word, heap) -> Double.longBitsToDouble(word) != 0 ? 1 : 0
          : (word, heap) -> word != 0 ? 1 : 0;
    }
    if (from.isFloating()) {
      return (word, heap) -> fromFloating(from, word, to, heap);
    }
    WideDecimal wide = new WideDecimal();
    return switch (to.kind()) {
      case REAL -> (word, heap) -> Values.word(to, Exact.value(from, word), heap);
      case DOUBLE -> (word, heap) -> Double.doubleToRawLongBits(wide.set(from, word).toDouble());
      default -> (word, heap) -> rescale(from, word, to, wide, heap);
    };
  }

  /**
   * A loop for the usual values of an exact number, if there is one; {@code slow} does the rest.
   */
  static @Nullable Kernel kernel(Type from, Type to, EachWord.Body slow) {
    int shift = to.scale() - from.scale();
    if (to.kind() == Type.Kind.DOUBLE && from.scale() <= Exact.MAX_POWER) {
      double unit = (double) Exact.powerOfTen(from.scale());
      return tiered((in, out, rows) -> toDoubles(in, out, rows, unit), slow);
    }
    if (Exact.isNumber(to) && shift >= 0 && shift <= Exact.MAX_POWER) {
      long factor = Exact.powerOfTen(shift);
      long bias = Exact.bias(Math.max(Exact.largestWord(to) / factor - 1, 0));
      return Exact.largestWord(to) < factor
          ? null
          : tiered((in, out, rows) -> scaleUp(in, out, rows, factor, bias), slow);
    }
    return null;
  }

  private static Kernel tiered(Loop loop, EachWord.Body slow) {
    Kernel rowByRow = new EachWord(slow);
    return (arguments, rows, out) ->
        loop.run(arguments[0].values(), out.values(), rows)
            ? new Vector(out.type(), out.values(), arguments[0].nulls())
            : rowByRow.apply(arguments, rows, out);
  }

  private static boolean toDoubles(long from, long to, int rows, double unit) {
    long seen = 0;
    for (int row = 0; row < rows; row++) {
      long word = Memory.getWord(from, row);
      Memory.putDouble(to + 8L * row, unit == 1 ? (double) word : word / unit);
      seen |= word + EXACT_IN_DOUBLE;
    }
    return !Exact.exceeds(seen, EXACT_IN_DOUBLE);
  }

  private static boolean scaleUp(long from, long to, int rows, long factor, long bias) {
    long seen = 0;
    for (int row = 0; row < rows; row++) {
      long word = Memory.getWord(from, row);
      Memory.putWord(to, row, word * factor);
      seen |= word + bias;
    }
    return !Exact.exceeds(seen, bias);
  }

  private static long rescale(Type from, long word, Type to, WideDecimal wide, Heap heap) {
    int shift = to.scale() - from.scale();
    if (Exact.isInline(from, word) && Math.abs(shift) <= Exact.MAX_POWER) {
      long factor = Exact.powerOfTen(Math.abs(shift));
      long scaled = shift < 0 ? Exact.divideRounding(word, factor) : word * factor;
      if ((shift < 0 || Exact.productFits(word, factor)) && Exact.isWord(to, scaled)) {
        return scaled;
      }
    }
    return to.kind() == Type.Kind.DECIMAL && wide.set(from, word).roundsInto(to)
        ? wide.word(to, heap)
        : Exact.word(to, Exact.value(from, word), heap);
  }

  private static long fromFloating(Type from, long word, Type to, Heap heap) {
    double value = Double.longBitsToDouble(word);
    if (to.isFloating()) {
      if (Float.isInfinite((float) value) && Double.isFinite(value)) {
        throw Exact.outOfRange(ValueText.of(from, word), to);
      }
      return Double.doubleToRawLongBits((float) value);
    }
    if (to.isInteger()) {
      long whole = value < 0 ? -Math.round(-value) : Math.round(value);
      if (value >= -0x1p63 && value < 0x1p63 && Exact.isWord(to, whole)) {
        return value == -0x1p63 ? Long.MIN_VALUE : whole;
      }
    } else if (Math.abs(value) < 1e38) {
      return Exact.word(to, ValueText.shortest((Number) Values.box(from, word)), heap);
    }
    throw Exact.outOfRange(ValueText.of(from, word), to);
  }
}
