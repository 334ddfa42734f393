package dev.sluice.formats.file;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.error.SluiceException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/**
 * Reads one version of a file. Each read ends by checking that the version is still the present
 * one, so no caller ever sees a byte of newer contents. Any thread may read.
 */
public final class InputFile implements AutoCloseable {
  /** The JDK keeps, for each thread, a direct buffer as large as its largest read. */
  private static final int LARGEST_READ = 256 * 1024;

  private final FileVersion version;
  private final FileChannel channel;

  public InputFile(FileVersion version) {
    this.version = version;
    try {
      this.channel = FileChannel.open(version.path());
    } catch (IOException e) {
      throw failed(version, e);
    }
  }

  public FileVersion version() {
    return version;
  }

  public long size() {
    return version.size();
  }

  /** Fails with BAD_FILE unless the file has all of these bytes. */
  public void checkRange(long position, long length) {
    if (position < 0 || length < 0 || length > size() - position) {
      throw version.damaged("it is cut short, or refers to bytes that it does not have", null);
    }
  }

  public byte[] read(long position, int length) {
    checkRange(position, length);
    byte[] bytes = new byte[length];
    read(position, bytes, 0, length);
    return bytes;
  }

  /** Reads exactly {@code length} bytes. */
  public void read(long position, byte[] to, int offset, int length) {
    checkRange(position, length);
    try {
      for (int done = 0; done < length; ) {
        CancelPoint.check();
        ByteBuffer piece =
            ByteBuffer.wrap(to, offset + done, Math.min(length - done, LARGEST_READ));
        int count = channel.read(piece, position + done);
        if (count < 0) {
          throw new IOException("it is shorter than its stated size");
        }
        done += count;
      }
    } catch (IOException e) {
      throw failed(version, e);
    }
    version.verify();
  }

  /** The bytes from a position to the end, unbuffered. Closing the stream leaves the file open. */
  public InputStream stream(long from) {
    checkRange(from, 0);
    return new InputStream() {
      private long position = from;

      @Override
      public int read() {
        return position < size() ? InputFile.this.read(position++, 1)[0] & 0xFF : -1;
      }

      @Override
      public int read(byte[] to, int offset, int length) {
        int count = (int) Math.min(length, size() - position);
        InputFile.this.read(position, to, offset, count);
        position += count;
        return count == 0 && length > 0 ? -1 : count;
      }
    };
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw FileVersion.cannot("close", version.path(), e);
    }
  }

  private static SluiceException failed(FileVersion version, IOException failure) {
    version.verify();
    return FileVersion.cannot("read", version.path(), failure);
  }
}
