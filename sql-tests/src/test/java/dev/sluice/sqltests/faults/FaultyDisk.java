package dev.sluice.sqltests.faults;

import dev.sluice.runtime.spill.Disk;
import dev.sluice.runtime.spill.TempDirectory;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;

/** Real temporary files, on a disk that is full after some number of operations. */
final class FaultyDisk implements Disk {
  static final String FULL = "No space left on device";

  private final Path directory;
  private final AtomicLong operations = new AtomicLong();
  private final AtomicLong openFiles = new AtomicLong();
  private volatile long firstFailure = Long.MAX_VALUE;

  FaultyDisk(Path directory) {
    this.directory = directory;
  }

  /** Counts from zero again, and fails every creation, write and read from that one on. */
  void failFrom(long operation) {
    operations.set(0);
    firstFailure = operation;
  }

  long operations() {
    return operations.get();
  }

  long openFiles() {
    return openFiles.get();
  }

  @Override
  public File create() throws IOException {
    count();
    File file = new TempDirectory(directory).create();
    openFiles.incrementAndGet();
    return new File() {
      private final AtomicBoolean closed = new AtomicBoolean();

      @Override
      public int write(ByteBuffer from, long position) throws IOException {
        count();
        return file.write(from, position);
      }

      @Override
      public int read(ByteBuffer to, long position) throws IOException {
        count();
        return file.read(to, position);
      }

      @Override
      public void close() throws IOException {
        file.close();
        if (!closed.getAndSet(true)) {
          openFiles.decrementAndGet();
        }
      }
    };
  }

  private void count() throws IOException {
    if (operations.getAndIncrement() >= firstFailure) {
      throw new IOException(FULL);
    }
  }
}
