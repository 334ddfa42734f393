package dev.sluice.formats.output;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/** Polls for a cancel at each write of an array, which for the writers means at each page. */
final class CancellableStream extends FilterOutputStream {
  private final Runnable checkCancelled;

  CancellableStream(OutputStream out, Runnable checkCancelled) {
    super(out);
    this.checkCancelled = checkCancelled;
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    checkCancelled.run();
    out.write(bytes, offset, length);
  }
}
