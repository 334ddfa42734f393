package dev.sluice.formats.decode;

import static dev.sluice.formats.decode.MalformedException.require;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Text;
import dev.sluice.runtime.vector.Type;
import java.math.BigInteger;
import java.nio.ByteOrder;

/** The conversions that are not a matter of scaling an integer. */
public final class Conversions {

  /** The type of unsigned 64-bit integers. */
  public static final Type UNSIGNED_BIGINT = Type.decimal(20, 0);

  public static final Conversion FROM_UNSIGNED_64 =
      Conversion.each((stored, heap) -> Decimals.word(0, stored, heap));

  public static final Conversion FROM_FLOAT =
      (words, count, heap) -> {
        for (int i = 0; i < count; i++) {
          Memory.putDouble(words + 8L * i, Float.intBitsToFloat((int) Memory.getWord(words, i)));
        }
      };

  /** From the 16 bits of a half-precision number, which are the lowest of the word. */
  public static final Conversion FROM_HALF_FLOAT =
      Conversion.each((stored, heap) -> Double.doubleToRawLongBits(halfFloat((int) stored)));

  private Conversions() {}

  /** From integers that are unscaled decimals. */
  public static Conversion integerToDecimal(Type type) {
    return type.isPlain()
        ? IntegerConversion.to(type)
        : Conversion.each((stored, heap) -> Decimals.word(stored >> 63, stored, heap));
  }

  /** From two's complement numbers of any length. */
  public static Conversion bytesToDecimal(Type type, ByteOrder order) {
    BigInteger bound = BigInteger.TEN.pow(type.precision());
    long inlineBound = bound.min(BigInteger.ONE.shiftLeft(62)).longValue();
    return (words, count, heap) -> {
      for (int i = 0; i < count; i++) {
        long slot = words + 8L * i;
        long stored = Memory.getLong(slot);
        long value = narrow(Text.address(slot), Text.length(stored), order);
        if (value >= inlineBound || value <= -inlineBound) {
          value = wide(Text.toBytes(stored), order, bound, heap);
        }
        Memory.putLong(slot, value);
      }
    };
  }

  /** The number if it fits in 64 bits, otherwise Long.MAX_VALUE. */
  private static long narrow(long address, int length, ByteOrder order) {
    boolean big = order == ByteOrder.BIG_ENDIAN;
    if (length <= 8) {
      long bits = Memory.getLong(address);
      int unused = 64 - 8 * length;
      return length == 0 ? 0 : (big ? Long.reverseBytes(bits) : bits << unused) >> unused;
    }
    long low = Memory.getLong(big ? address + length - 8 : address);
    long value = big ? Long.reverseBytes(low) : low;
    long rest = big ? address : address + 8;
    for (int i = 0; i < length - 8; i++) {
      if (Memory.getByte(rest + i) != value >> 63) {
        return Long.MAX_VALUE;
      }
    }
    return value;
  }

  private static long wide(byte[] bytes, ByteOrder order, BigInteger bound, Heap heap) {
    byte[] highFirst = new byte[bytes.length];
    for (int i = 0; i < bytes.length; i++) {
      highFirst[i] = bytes[order == ByteOrder.BIG_ENDIAN ? i : bytes.length - 1 - i];
    }
    BigInteger value = new BigInteger(highFirst);
    require(value.abs().compareTo(bound) < 0, "a decimal has more digits than its type");
    return Decimals.word(value, heap);
  }

  private static double halfFloat(int bits) {
    int exponent = (bits >>> 10) & 31;
    int fraction = bits & 1023;
    double magnitude =
        switch (exponent) {
          case 0 -> Math.scalb((double) fraction, -24);
          case 31 -> fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
          default -> Math.scalb(1024.0 + fraction, exponent - 25);
        };
    return (bits & 0x8000) == 0 ? magnitude : -magnitude;
  }
}
