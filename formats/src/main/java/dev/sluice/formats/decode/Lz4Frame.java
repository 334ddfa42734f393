package dev.sluice.formats.decode;

import static dev.sluice.formats.decode.MalformedException.require;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Expands LZ4's frame format. Its blocks may refer back into earlier ones, which Arrow's C++ writer
 * makes use of and the block decoder in our library does not allow.
 */
final class Lz4Frame {
  private static final int MAGIC = 0x184D2204;
  private static final int HAS_DICTIONARY = 1;
  private static final int HAS_CHECKSUM = 4;
  private static final int HAS_SIZE = 8;
  private static final int HAS_BLOCK_CHECKSUMS = 16;
  private static final int SHORTEST_MATCH = 4;

  private final ByteBuffer in;
  private final byte[] out;
  private final int size;
  private int done;

  private Lz4Frame(ByteBuffer in, byte[] out, int size) {
    this.in = in;
    this.out = out;
    this.size = size;
  }

  /** Writes at most {@code size} bytes, and returns how many. */
  static int expand(byte[] stored, int length, byte[] out, int size) {
    ByteBuffer in = ByteBuffer.wrap(stored, 0, length).order(ByteOrder.LITTLE_ENDIAN);
    Lz4Frame reader = new Lz4Frame(in, out, size);
    while (in.hasRemaining()) {
      reader.frame();
    }
    return reader.done;
  }

  private void frame() {
    require(in.getInt() == MAGIC, "it is not an LZ4 frame");
    int flags = in.get();
    require((flags & HAS_DICTIONARY) == 0, "it needs a dictionary");
    Codec.skip(in, (flags & HAS_SIZE) == 0 ? 2 : 10);
    for (int header = in.getInt(); header != 0; header = in.getInt()) {
      int bytes = header & Integer.MAX_VALUE;
      if (header < 0) {
        literal(bytes);
      } else {
        block(in.position() + bytes);
      }
      Codec.skip(in, (flags & HAS_BLOCK_CHECKSUMS) == 0 ? 0 : 4);
    }
    Codec.skip(in, (flags & HAS_CHECKSUM) == 0 ? 0 : 4);
  }

  /** Literals and matches in turn; one token gives the lengths of both. */
  private void block(int end) {
    while (true) {
      int token = in.get() & 0xFF;
      literal(length(token >>> 4));
      if (in.position() >= end) {
        return;
      }
      int distance = in.getShort() & 0xFFFF;
      match(distance, SHORTEST_MATCH + length(token & 15));
    }
  }

  private int length(int nibble) {
    int length = nibble;
    for (int more = nibble == 15 ? 255 : 0; more == 255; length = Math.addExact(length, more)) {
      more = in.get() & 0xFF;
    }
    return length;
  }

  private void literal(int length) {
    require(length <= size - done, "it is longer than stated");
    in.get(out, done, length);
    done += length;
  }

  private void match(int distance, int length) {
    require(distance > 0 && distance <= done, "a match lies outside the data");
    require(length > 0 && length <= size - done, "it is longer than stated");
    int from = done - distance;
    // A match may overlap its own output; each copy doubles what there is to copy from.
    for (int end = done + length; done < end; ) {
      int count = Math.min(done - from, end - done);
      System.arraycopy(out, from, out, done, count);
      done += count;
    }
  }
}
