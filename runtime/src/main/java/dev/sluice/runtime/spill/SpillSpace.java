package dev.sluice.runtime.spill;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * The temporary files of one query. Only their owner can read them, and the operating system
 * deletes them when they are closed, even if the process is killed.
 */
public final class SpillSpace implements AutoCloseable {
  /** Opens a new temporary file. Tests bring their own, to run out of disk. */
  public interface Disk {
    FileChannel create() throws IOException;
  }

  private static final String PREFIX = "sluice-";
  private static final String SUFFIX = ".spill";

  private final Path directory;
  private final Disk disk;
  private final Queue<SpillFile> files = new ConcurrentLinkedQueue<>();

  public SpillSpace(Path directory) {
    this(directory, () -> createIn(directory));
  }

  public SpillSpace(Path directory, Disk disk) {
    this.directory = directory;
    this.disk = disk;
  }

  /** A new file, which is closed with this space if not before. Any thread may call it. */
  public SpillFile newFile() {
    try {
      SpillFile file = new SpillFile(disk.create(), directory);
      files.add(file);
      return file;
    } catch (IOException e) {
      throw SpillFile.failure("create", directory, e);
    }
  }

  @Override
  public void close() {
    files.forEach(SpillFile::close);
    files.clear();
  }

  private static FileChannel createIn(Path directory) throws IOException {
    Files.createDirectories(directory);
    removeLeftovers(directory);
    return FileChannel.open(
        Files.createTempFile(directory, PREFIX, SUFFIX),
        StandardOpenOption.READ,
        StandardOpenOption.WRITE,
        StandardOpenOption.DELETE_ON_CLOSE);
  }

  /** A file keeps its name only if its process was killed between creating and opening it. */
  private static void removeLeftovers(Path directory) throws IOException {
    long aMinuteAgo = System.currentTimeMillis() - 60_000;
    try (DirectoryStream<Path> names = Files.newDirectoryStream(directory, PREFIX + "*" + SUFFIX)) {
      for (Path name : names) {
        if (name.toFile().lastModified() < aMinuteAgo) {
          // Another user's file cannot be deleted, and is none of our business.
          name.toFile().delete();
        }
      }
    }
  }
}
