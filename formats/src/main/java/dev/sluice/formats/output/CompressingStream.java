package dev.sluice.formats.output;

import dev.sluice.formats.encode.ByteSink;
import dev.sluice.formats.encode.Compression;
import java.io.IOException;
import java.io.OutputStream;

/**
 * Compresses a text file. Both gzip and zstd allow a file to be several compressed pieces in a row,
 * so no compressor has to stay open, and to be closed after a failure.
 */
final class CompressingStream extends OutputStream {
  private static final int PIECE_BYTES = 4 << 20;

  private final OutputStream out;
  private final Compression compression;
  private final ByteSink piece = new ByteSink();

  CompressingStream(OutputStream out, Compression compression) {
    this.out = out;
    this.compression = compression;
  }

  @Override
  public void write(int value) {
    piece.put(value, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    piece.put(bytes, offset, length);
    if (piece.size() >= PIECE_BYTES) {
      flush();
    }
  }

  @Override
  public void flush() throws IOException {
    out.write(compression.compress(piece));
    piece.clear();
  }
}
