package dev.sluice.formats.decode;

import dev.sluice.runtime.expr.kernel.Micros;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.table.ValueRange;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Infinity;
import dev.sluice.runtime.vector.Type;
import java.math.BigInteger;

/**
 * From stored integers to a type that {@link Type#isPlain}. Order is kept, so bounds on the stored
 * values convert to bounds on the words.
 *
 * @param mask the bits that count: fewer than all for an unsigned integer
 * @param valid the words that are allowed
 * @param infinity the stored value that is an infinite timestamp, with its negative; or 0
 */
public record IntegerConversion(
    long mask, long multiplier, long divisor, ValueRange valid, long infinity)
    implements Conversion {

  /** For stored values that are the words already. */
  public static IntegerConversion to(Type type) {
    return new IntegerConversion(-1, 1, 1, limits(type), 0);
  }

  public IntegerConversion unsigned(int bits) {
    return new IntegerConversion((1L << bits) - 1, multiplier, divisor, valid, infinity);
  }

  /** Multiplies, then divides and rounds down. */
  public IntegerConversion scaled(long times, long over) {
    return new IntegerConversion(mask, times, over, valid, infinity);
  }

  public IntegerConversion infiniteAt(long stored) {
    return new IntegerConversion(mask, multiplier, divisor, valid, stored);
  }

  /** Also refuses the words outside a range. */
  public IntegerConversion within(ValueRange range) {
    ValueRange both =
        new ValueRange(Math.max(valid.min(), range.min()), Math.min(valid.max(), range.max()));
    return new IntegerConversion(mask, multiplier, divisor, both, infinity);
  }

  /** The check alone, for words that are converted already. */
  public IntegerConversion checkOnly() {
    return new IntegerConversion(-1, 1, 1, valid, 0);
  }

  /** The word for one value, valid or not. Throws ArithmeticException if there is none. */
  public long word(long stored) {
    if (infinity != 0 && (stored >= infinity || stored <= -infinity)) {
      return Infinity.word(Type.TIMESTAMP, Long.signum(stored));
    }
    return Math.floorDiv(Math.multiplyExact(stored & mask, multiplier), divisor);
  }

  @Override
  public void apply(long words, int count, Heap heap) {
    if (mask != -1 || multiplier != 1 || divisor != 1) {
      rescale(words, count);
    }
    if (valid.min() != Long.MIN_VALUE || valid.max() != Long.MAX_VALUE) {
      check(words, count, valid.min(), valid.max());
    }
  }

  private void rescale(long words, int count) {
    try {
      for (int i = 0; i < count; i++) {
        Memory.putWord(words, i, word(Memory.getWord(words, i)));
      }
    } catch (ArithmeticException e) {
      throw new MalformedException("a value is out of range", e);
    }
  }

  private static void check(long words, int count, long min, long max) {
    for (int i = 0; i < count; i++) {
      long word = Memory.getWord(words, i);
      if (word < min || word > max) {
        throw new MalformedException("a value is outside the range stated for its column");
      }
    }
  }

  private static ValueRange limits(Type type) {
    return switch (type.kind()) {
      case TINYINT -> new ValueRange(Byte.MIN_VALUE, Byte.MAX_VALUE);
      case SMALLINT -> new ValueRange(Short.MIN_VALUE, Short.MAX_VALUE);
      case DATE -> new ValueRange(Integer.MIN_VALUE, Integer.MAX_VALUE);
      case TIME -> new ValueRange(0, Micros.DAY - 1);
      case DECIMAL -> {
        long largest = BigInteger.TEN.pow(type.precision()).longValueExact() - 1;
        yield new ValueRange(-largest, largest);
      }
      default -> new ValueRange(Long.MIN_VALUE, Long.MAX_VALUE);
    };
  }
}
