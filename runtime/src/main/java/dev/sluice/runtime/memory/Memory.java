package dev.sluice.runtime.memory;

import dev.sluice.runtime.error.SluiceException;
import java.lang.reflect.Field;
import java.nio.ByteOrder;
import java.util.Objects;
import sun.misc.Unsafe;

/**
 * The only class that touches raw addresses. Values are little-endian and need no alignment.
 *
 * <p>With assertions on, every access must lie inside a live {@link Block}. Reads may run up to
 * {@link Block#SLACK} bytes past its end, so that text can be read a word at a time.
 */
public final class Memory {
  private static final Unsafe UNSAFE = findUnsafe();
  private static final long BYTES = Unsafe.ARRAY_BYTE_BASE_OFFSET;

  private Memory() {}

  public static byte getByte(long address) {
    assert Bounds.readable(address, 1);
    return UNSAFE.getByte(address);
  }

  public static void putByte(long address, byte value) {
    assert Bounds.writable(address, 1);
    UNSAFE.putByte(address, value);
  }

  public static short getShort(long address) {
    assert Bounds.readable(address, 2);
    return UNSAFE.getShort(address);
  }

  public static void putShort(long address, short value) {
    assert Bounds.writable(address, 2);
    UNSAFE.putShort(address, value);
  }

  public static int getInt(long address) {
    assert Bounds.readable(address, 4);
    return UNSAFE.getInt(address);
  }

  public static void putInt(long address, int value) {
    assert Bounds.writable(address, 4);
    UNSAFE.putInt(address, value);
  }

  public static long getLong(long address) {
    assert Bounds.readable(address, 8);
    return UNSAFE.getLong(address);
  }

  public static void putLong(long address, long value) {
    assert Bounds.writable(address, 8);
    UNSAFE.putLong(address, value);
  }

  public static double getDouble(long address) {
    assert Bounds.readable(address, 8);
    return UNSAFE.getDouble(address);
  }

  public static void putDouble(long address, double value) {
    assert Bounds.writable(address, 8);
    UNSAFE.putDouble(address, value);
  }

  /** Element {@code index} of the array of 64-bit words at {@code base}. */
  public static long getWord(long base, int index) {
    return getLong(base + 8L * index);
  }

  public static void putWord(long base, int index, long word) {
    putLong(base + 8L * index, word);
  }

  /** Atomic; the address must be aligned. */
  public static boolean compareAndSetLong(long address, long expected, long value) {
    assert Bounds.writable(address, 8);
    return UNSAFE.compareAndSwapLong(null, address, expected, value);
  }

  /** Atomic; the address must be aligned. */
  public static int getAndAddInt(long address, int delta) {
    assert Bounds.writable(address, 4);
    return UNSAFE.getAndAddInt(null, address, delta);
  }

  /** Sets bits atomically, unless they are set already; the address must be aligned. */
  public static void setBits(long address, long bits) {
    long seen = getLong(address);
    while ((seen & bits) != bits && !compareAndSetLong(address, seen, seen | bits)) {
      seen = UNSAFE.getLongVolatile(null, address);
    }
  }

  /** Copies between ranges, which may overlap. */
  public static void copy(long from, long to, long bytes) {
    assert Bounds.readable(from, bytes) && Bounds.writable(to, bytes);
    UNSAFE.copyMemory(from, to, bytes);
  }

  public static void copy(byte[] from, int offset, long to, int bytes) {
    Objects.checkFromIndexSize(offset, bytes, from.length);
    assert Bounds.writable(to, bytes);
    UNSAFE.copyMemory(from, BYTES + offset, null, to, bytes);
  }

  public static void copy(long from, byte[] to, int offset, int bytes) {
    Objects.checkFromIndexSize(offset, bytes, to.length);
    assert Bounds.readable(from, bytes);
    UNSAFE.copyMemory(null, from, to, BYTES + offset, bytes);
  }

  /** A plain loop: on Java 17, Unsafe.setMemory is a native call, and slower. */
  public static void zero(long address, long bytes) {
    long at = address;
    long end = address + bytes;
    for (; at + 32 <= end; at += 32) {
      putLong(at, 0);
      putLong(at + 8, 0);
      putLong(at + 16, 0);
      putLong(at + 24, 0);
    }
    for (; at < end; at++) {
      putByte(at, (byte) 0);
    }
  }

  private static Unsafe findUnsafe() {
    if (ByteOrder.nativeOrder() != ByteOrder.LITTLE_ENDIAN) {
      throw SluiceException.unsupported("big-endian processors");
    }
    try {
      Field field = Unsafe.class.getDeclaredField("theUnsafe");
      field.setAccessible(true);
      return (Unsafe) field.get(null);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Sluice needs the jdk.unsupported module", e);
    }
  }
}
