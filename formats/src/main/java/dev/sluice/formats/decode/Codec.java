package dev.sluice.formats.decode;

import static dev.sluice.formats.decode.MalformedException.require;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.lzo.LzoDecompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import org.brotli.dec.BrotliInputStream;

/**
 * Decompression. The size that a file states for the result is never allocated on trust: either the
 * codec has a known best ratio, or the result grows as it is really produced.
 */
public enum Codec {
  NONE,
  SNAPPY,
  GZIP,
  BROTLI,
  ZSTD,
  /** One bare LZ4 block. */
  LZ4_BLOCK,
  /** LZ4 blocks in Hadoop's framing; or, from some old writers, a bare block. */
  LZ4_HADOOP,
  /** LZ4's own frame format. */
  LZ4_FRAME,
  LZO_HADOOP;

  private static final int BEST_SNAPPY_RATIO = 22;
  private static final int BEST_LZ_RATIO = 256;

  /** An array that starts with the {@code size} decompressed bytes. It may be {@link Scratch}. */
  public byte[] expand(byte[] stored, int length, int size) {
    require(size >= 0, "a size is negative");
    if (size == 0) {
      return stored;
    }
    try {
      return switch (this) {
        case NONE -> exactly(size, length, stored);
        case SNAPPY -> block(new SnappyDecompressor(), stored, length, size, BEST_SNAPPY_RATIO);
        case GZIP -> drain(new GZIPInputStream(stream(stored, length), 8192), size);
        case BROTLI -> drain(new BrotliInputStream(stream(stored, length)), size);
        case ZSTD -> zstd(stored, length, size);
        case LZ4_BLOCK -> block(new Lz4Decompressor(), stored, length, size, BEST_LZ_RATIO);
        case LZ4_HADOOP -> lz4Hadoop(stored, length, size);
        case LZ4_FRAME -> lz4Frame(stored, length, size);
        case LZO_HADOOP -> hadoop(new LzoDecompressor(), stored, length, size);
      };
    } catch (IOException | RuntimeException e) {
      throw new MalformedException("compressed data is damaged (" + e.getMessage() + ")", e);
    }
  }

  private static byte[] block(Decompressor codec, byte[] stored, int length, int size, int ratio) {
    byte[] out = room(size, length, ratio);
    return exactly(size, codec.decompress(stored, 0, length, out, 0, size), out);
  }

  private static byte[] zstd(byte[] stored, int length, int size) throws IOException {
    if (size > Scratch.LARGEST_KEPT) {
      return drain(new ZstdInputStreamNoFinalizer(stream(stored, length)), size);
    }
    byte[] out = Scratch.EXPANDED.get(size);
    return exactly(size, Zstd.decompressByteArray(out, 0, size, stored, 0, length), out);
  }

  private static byte[] lz4Hadoop(byte[] stored, int length, int size) {
    try {
      return hadoop(new Lz4Decompressor(), stored, length, size);
    } catch (RuntimeException notFramed) {
      return block(new Lz4Decompressor(), stored, length, size, BEST_LZ_RATIO);
    }
  }

  /** Each frame is its expanded size, then blocks that each follow their stored size. */
  private static byte[] hadoop(Decompressor codec, byte[] stored, int length, int size) {
    byte[] out = room(size, length, BEST_LZ_RATIO);
    ByteBuffer in = ByteBuffer.wrap(stored, 0, length);
    int done = 0;
    while (in.hasRemaining()) {
      for (long frameEnd = (long) done + in.getInt(); done < frameEnd; ) {
        int bytes = in.getInt();
        int from = skip(in, bytes);
        done += codec.decompress(stored, from, bytes, out, done, size - done);
      }
    }
    return exactly(size, done, out);
  }

  private static byte[] lz4Frame(byte[] stored, int length, int size) {
    byte[] out = room(size, length, BEST_LZ_RATIO);
    return exactly(size, Lz4Frame.expand(stored, length, out, size), out);
  }

  /** Steps over some bytes and returns where they start. */
  static int skip(ByteBuffer in, int bytes) {
    require(bytes >= 0 && bytes <= in.remaining(), "a block is cut short");
    return in.position(in.position() + bytes).position() - bytes;
  }

  private static byte[] room(int size, int length, int bestRatio) {
    require(size <= (long) length * bestRatio, "its stated size is impossible");
    return Scratch.EXPANDED.get(size);
  }

  private static InputStream stream(byte[] stored, int length) {
    return new ByteArrayInputStream(stored, 0, length);
  }

  private static byte[] drain(InputStream in, int size) throws IOException {
    try (in) {
      byte[] out = in.readNBytes(size);
      return exactly(size, out.length + (in.read() < 0 ? 0 : 1), out);
    }
  }

  private static byte[] exactly(int size, long produced, byte[] out) {
    require(produced == size, "it does not have its stated size");
    return out;
  }
}
