package dev.sluice.formats.encode;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** A stream that knows its position, which a file's footer refers to. */
public final class CountingStream extends FilterOutputStream {
  private long position;

  public CountingStream(OutputStream out) {
    super(out);
  }

  public long position() {
    return position;
  }

  @Override
  public void write(int value) throws IOException {
    out.write(value);
    position++;
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    out.write(bytes, offset, length);
    position += length;
  }

  /** Writes four bytes, lowest first. */
  public void writeInt(int value) throws IOException {
    write(ByteBuffer.allocate(4).putInt(Integer.reverseBytes(value)).array());
  }

  public void writeAscii(String text) throws IOException {
    write(text.getBytes(StandardCharsets.US_ASCII));
  }
}
