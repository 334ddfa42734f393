package dev.sluice.runtime.spill;

import dev.sluice.runtime.error.SluiceException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** The temporary files of one query. */
public final class SpillSpace implements AutoCloseable {
  private final Path directory;
  private final Disk disk;
  private final Queue<SpillFile> files = new ConcurrentLinkedQueue<>();

  public SpillSpace(Path directory) {
    this(directory, new TempDirectory(directory));
  }

  /** The directory is only for messages. */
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

  /** Closes every file, even if one fails to close. */
  @Override
  public void close() {
    SluiceException failure = null;
    for (SpillFile file = files.poll(); file != null; file = files.poll()) {
      try {
        file.close();
      } catch (SluiceException e) {
        failure = e;
      }
    }
    if (failure != null) {
      throw failure;
    }
  }
}
