package dev.sluice.formats.encode;

import com.github.luben.zstd.Zstd;
import dev.sluice.formats.decode.Scratch;
import io.airlift.compress.snappy.SnappyCompressor;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.zip.GZIPOutputStream;

/** The codecs that Sluice writes with. */
public enum Compression {
  NONE,
  SNAPPY,
  GZIP,
  ZSTD;

  public byte[] compress(ByteSink bytes) throws IOException {
    return switch (this) {
      case NONE -> Arrays.copyOf(bytes.array(), bytes.size());
      case SNAPPY -> snappy(bytes);
      case GZIP -> gzip(bytes);
      case ZSTD -> Zstd.compress(NONE.compress(bytes));
    };
  }

  private static byte[] snappy(ByteSink bytes) {
    SnappyCompressor compressor = new SnappyCompressor();
    byte[] out = Scratch.STORED.get(compressor.maxCompressedLength(bytes.size()));
    return Arrays.copyOf(
        out, compressor.compress(bytes.array(), 0, bytes.size(), out, 0, out.length));
  }

  private static byte[] gzip(ByteSink bytes) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (OutputStream gzip = new GZIPOutputStream(out)) {
      bytes.writeTo(gzip);
    }
    return out.toByteArray();
  }
}
