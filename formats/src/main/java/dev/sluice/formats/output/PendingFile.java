package dev.sluice.formats.output;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.UUID;

/** A hidden file beside its target, which takes the target's place in one step when it is whole. */
final class PendingFile implements AutoCloseable {
  private final Path target;
  private final Path hidden;
  private final FileChannel channel;
  private final OutputStream stream;

  PendingFile(Path path) throws IOException {
    boolean replaces = Files.exists(path);
    if (replaces && !Files.isRegularFile(path)) {
      throw new IOException("it is not a plain file");
    }
    this.target = replaces ? path.toRealPath() : path.toAbsolutePath();
    this.hidden = target.resolveSibling(".sluice-" + UUID.randomUUID() + ".tmp");
    this.channel =
        FileChannel.open(hidden, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    this.stream = new BufferedOutputStream(Channels.newOutputStream(channel), 64 * 1024);
  }

  /** The new contents must be no more readable than the old, so call this before writing. */
  void inheritPermissions() throws IOException {
    PosixFileAttributeView view = Files.getFileAttributeView(hidden, PosixFileAttributeView.class);
    if (view != null && Files.exists(target)) {
      view.setPermissions(Files.getPosixFilePermissions(target));
    }
  }

  OutputStream stream() {
    return stream;
  }

  void publish() throws IOException {
    stream.flush();
    channel.force(true);
    channel.close();
    Files.move(hidden, target, StandardCopyOption.ATOMIC_MOVE);
  }

  /** Removes the file unless it was published. */
  @Override
  public void close() throws IOException {
    try {
      channel.close();
    } finally {
      Files.deleteIfExists(hidden);
    }
  }
}
