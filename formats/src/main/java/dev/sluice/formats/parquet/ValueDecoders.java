package dev.sluice.formats.parquet;

import static dev.sluice.formats.decode.MalformedException.require;

import dev.sluice.formats.decode.Bytes;
import dev.sluice.formats.decode.FixedWidth;
import dev.sluice.formats.decode.MalformedException;
import dev.sluice.formats.decode.Scratch;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Heap;
import java.util.Arrays;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;

/**
 * The decoder for each encoding that needs no dictionary. They give values as stored: the bits of
 * numbers, sign-extended, and byte strings as the words of VARBINARY.
 */
final class ValueDecoders {
  private ValueDecoders() {}

  static ValueDecoder of(Encoding encoding, SchemaElement column, Bytes in) {
    Type type = column.type;
    boolean integers = type == Type.INT32 || type == Type.INT64;
    boolean strings = type == Type.BYTE_ARRAY || type == Type.FIXED_LEN_BYTE_ARRAY;
    int width = width(column);
    if (encoding == Encoding.PLAIN) {
      return plain(type, width, in);
    } else if (encoding == Encoding.RLE && type == Type.BOOLEAN) {
      return booleans(new HybridDecoder(in.split(in.readInt()), 1));
    } else if (encoding == Encoding.DELTA_BINARY_PACKED && integers) {
      return new DeltaDecoder(in, 8 * width);
    } else if (encoding == Encoding.DELTA_LENGTH_BYTE_ARRAY && type == Type.BYTE_ARRAY) {
      return lengthsFirst(in);
    } else if (encoding == Encoding.DELTA_BYTE_ARRAY && strings) {
      return new SharedPrefixes(in, width);
    } else if (encoding == Encoding.BYTE_STREAM_SPLIT && width > 0) {
      return plain(type, width, interleave(in, width));
    }
    throw new MalformedException(
        "the encoding %s of %s is not supported".formatted(encoding, type));
  }

  /** The bytes of each value, or 0 if that is not a fixed whole number. */
  private static int width(SchemaElement column) {
    return switch (column.type) {
      case BOOLEAN, BYTE_ARRAY -> 0;
      case INT32, FLOAT -> 4;
      case INT64, DOUBLE -> 8;
      case INT96 -> 12;
      case FIXED_LEN_BYTE_ARRAY -> column.type_length;
    };
  }

  private static ValueDecoder plain(Type type, int width, Bytes in) {
    return switch (type) {
      case BOOLEAN -> booleans(HybridDecoder.ofBits(in));
      case BYTE_ARRAY -> (words, count, heap) -> plainStrings(in, words, count, heap);
      case INT32, INT64, FLOAT, DOUBLE ->
          (words, count, heap) ->
              FixedWidth.integers(in.take((long) width * count), width, words, count);
      case INT96, FIXED_LEN_BYTE_ARRAY ->
          (words, count, heap) ->
              FixedWidth.bytes(in.take((long) width * count), width, words, count, heap);
    };
  }

  private static ValueDecoder booleans(HybridDecoder bits) {
    return (words, count, heap) -> bits.read(words, count);
  }

  private static void plainStrings(Bytes in, long words, int count, Heap heap) {
    for (int i = 0; i < count; i++) {
      int length = in.readInt();
      Memory.putWord(words, i, heap.add(in.take(length), length));
    }
  }

  private static ValueDecoder lengthsFirst(Bytes in) {
    DeltaDecoder lengths = DeltaDecoder.split(in);
    return (words, count, heap) -> {
      for (int i = 0; i < count; i++) {
        int length = (int) lengths.next();
        Memory.putWord(words, i, heap.add(in.take(length), length));
      }
    };
  }

  /** Turns all first bytes, all second bytes and so on into whole values, in place. */
  private static Bytes interleave(Bytes in, int width) {
    int length = (int) in.remaining();
    require(length % width == 0, "a page ends within a value");
    long address = in.take(length);
    byte[] streams = Scratch.EXPANDED.get(length);
    Memory.copy(address, streams, 0, length);
    int count = length / width;
    for (int stream = 0; stream < width; stream++) {
      for (int i = 0; i < count; i++) {
        Memory.putByte(address + (long) i * width + stream, streams[stream * count + i]);
      }
    }
    return new Bytes(address, length);
  }

  /** DELTA_BYTE_ARRAY: each value is some of the one before it, and then bytes of its own. */
  private static final class SharedPrefixes implements ValueDecoder {
    private final Bytes in;
    private final int fixedLength;
    private final DeltaDecoder prefixLengths;
    private final DeltaDecoder suffixLengths;
    private byte[] value = new byte[64];
    private int length;

    SharedPrefixes(Bytes in, int fixedLength) {
      this.in = in;
      this.fixedLength = fixedLength;
      this.prefixLengths = DeltaDecoder.split(in);
      this.suffixLengths = DeltaDecoder.split(in);
    }

    @Override
    public void read(long words, int count, Heap heap) {
      for (int i = 0; i < count; i++) {
        int prefix = (int) prefixLengths.next();
        int suffix = (int) suffixLengths.next();
        long address = in.take(suffix);
        require(prefix >= 0 && prefix <= length, "a prefix is longer than the value before it");
        length = prefix + suffix;
        require(fixedLength == 0 || length == fixedLength, "a value has the wrong length");
        if (length > value.length) {
          value = Arrays.copyOf(value, Math.max(length, 2 * value.length));
        }
        Memory.copy(address, value, prefix, suffix);
        Memory.putWord(words, i, heap.add(value, 0, length));
      }
    }
  }
}
