package dev.sluice.runtime.spill;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * The real disk. Only their owner can read its files, and the operating system deletes them when
 * they are closed, even if the process is killed.
 */
public record TempDirectory(Path path) implements Disk {
  private static final String PREFIX = "sluice-";
  private static final String SUFFIX = ".spill";

  /** No living process takes this long between creating a file and opening it. */
  private static final long LEFTOVER_MILLIS = 60_000;

  private record OpenFile(FileChannel channel) implements File {
    @Override
    public int write(ByteBuffer from, long position) throws IOException {
      return channel.write(from, position);
    }

    @Override
    public int read(ByteBuffer to, long position) throws IOException {
      return channel.read(to, position);
    }

    @Override
    public void close() throws IOException {
      channel.close();
    }
  }

  @Override
  public File create() throws IOException {
    Files.createDirectories(path);
    removeLeftovers();
    return new OpenFile(
        FileChannel.open(
            Files.createTempFile(path, PREFIX, SUFFIX),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE));
  }

  /** A file keeps its name only if its process was killed between creating and opening it. */
  private void removeLeftovers() throws IOException {
    long newest = System.currentTimeMillis() - LEFTOVER_MILLIS;
    try (DirectoryStream<Path> names = Files.newDirectoryStream(path, PREFIX + "*" + SUFFIX)) {
      for (Path name : names) {
        if (name.toFile().lastModified() < newest) {
          // Another user's file cannot be deleted, and is none of our business.
          name.toFile().delete();
        }
      }
    }
  }
}
