package dev.sluice.formats.encode;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Text;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.IntUnaryOperator;

/** A growing array of bytes on their way to a file. Numbers are little-endian. */
public final class ByteSink {
  private ByteBuffer buffer = ByteBuffer.allocate(256).order(ByteOrder.LITTLE_ENDIAN);

  public int size() {
    return buffer.position();
  }

  /** The bytes, in the first {@link #size} places, until more are added. */
  public byte[] array() {
    return buffer.array();
  }

  public void clear() {
    buffer.clear();
  }

  /** Adds the lowest {@code width} bytes of a number. */
  public void put(long value, int width) {
    room(8).putLong(size(), value).position(size() + width);
  }

  public void put(byte[] bytes, int offset, int length) {
    room(length).put(bytes, offset, length);
  }

  public void putVarint(long value) {
    long rest = value;
    for (; rest >>> 7 != 0; rest >>>= 7) {
      put(rest | 0x80, 1);
    }
    put(rest, 1);
  }

  /** Adds the bytes of a VARCHAR or VARBINARY word. */
  public void putText(long word) {
    int length = Text.length(word);
    if (Heap.isReference(word)) {
      Memory.copy(Heap.address(word), room(length).array(), size(), length);
      buffer.position(size() + length);
    } else {
      put(word, length);
    }
  }

  /** Adds the bits of a REAL word as a float. */
  public void putFloat(long word) {
    put(Float.floatToRawIntBits((float) Double.longBitsToDouble(word)), 4);
  }

  /** Packs numbers of up to 32 bits, lowest bit first, and pads the last byte with zeros. */
  public void putBits(int count, int width, IntUnaryOperator valueAt) {
    long pending = 0;
    int bits = 0;
    for (int i = 0; i < count; i++) {
      pending |= (long) valueAt.applyAsInt(i) << bits;
      bits += width;
      if (bits >= 32) {
        put(pending, 4);
        pending >>>= 32;
        bits -= 32;
      }
    }
    put(pending, (bits + 7) / 8);
  }

  public void writeTo(OutputStream out) throws IOException {
    out.write(array(), 0, size());
  }

  private ByteBuffer room(int bytes) {
    if (buffer.remaining() < bytes) {
      long needed = (long) size() + bytes;
      if (needed > Integer.MAX_VALUE - 16) {
        throw new SluiceException(ErrorCode.LIMIT_EXCEEDED, "A column of one batch is over 2 GB");
      }
      int capacity = (int) Math.min(Integer.MAX_VALUE - 16, needed + needed / 2);
      buffer = ByteBuffer.allocate(capacity).order(ByteOrder.LITTLE_ENDIAN).put(buffer.flip());
    }
    return buffer;
  }
}
