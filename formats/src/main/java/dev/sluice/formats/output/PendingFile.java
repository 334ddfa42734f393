package dev.sluice.formats.output;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.UUID;

/** A hidden file beside its target, which takes the target's place in one step when it is whole. */
final class PendingFile implements AutoCloseable {
  private static final Map<PosixFilePermission, PosixFilePermission> AS_OTHERS =
      Map.of(
          PosixFilePermission.GROUP_READ, PosixFilePermission.OTHERS_READ,
          PosixFilePermission.GROUP_WRITE, PosixFilePermission.OTHERS_WRITE,
          PosixFilePermission.GROUP_EXECUTE, PosixFilePermission.OTHERS_EXECUTE);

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

  /**
   * Takes over the owner, group and permissions of the target. The new contents must be no more
   * readable than the old, so call this before writing.
   */
  void inheritPermissions() throws IOException {
    PosixFileAttributeView view = Files.getFileAttributeView(hidden, PosixFileAttributeView.class);
    if (view == null || !Files.exists(target)) {
      return;
    }
    PosixFileAttributes old = Files.readAttributes(target, PosixFileAttributes.class);
    Set<PosixFilePermission> permissions = new HashSet<>(old.permissions());
    try {
      view.setGroup(old.group());
    } catch (FileSystemException notAMember) {
      // The writer's group gets no more than it had as one of the others.
      AS_OTHERS.forEach(
          (group, others) -> {
            if (!permissions.contains(others)) {
              permissions.remove(group);
            }
          });
    }
    view.setPermissions(permissions);
    try {
      view.setOwner(old.owner());
    } catch (FileSystemException notPrivileged) {
      // Only a privileged process may give a file away, so it stays the writer's.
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
