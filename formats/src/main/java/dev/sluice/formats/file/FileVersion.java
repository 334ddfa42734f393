package dev.sluice.formats.file;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A file as it was at one moment. Two versions are equal if nothing was written in between.
 *
 * @param stamp the file's identity on its device and its times of change
 */
public record FileVersion(Path path, long size, Map<String, Object> stamp) {
  // The ctime gives away a rewrite that kept the size and put the old modification time back.
  private static final String UNIX = "unix:size,lastModifiedTime,fileKey,ctime";
  private static final String PORTABLE = "size,lastModifiedTime,fileKey";

  /** The present version, or an error that names the file. */
  public static FileVersion of(Path path) {
    CancelPoint.check();
    try {
      return look(path);
    } catch (IOException e) {
      throw cannot("read", path, e);
    }
  }

  /** The error for a failed attempt to read, list or write something. */
  public static SluiceException cannot(String verb, Path path, IOException failure) {
    return new SluiceException(
        ErrorCode.IO, "Cannot %s %s: %s".formatted(verb, path, reason(failure)), failure);
  }

  /** The time of the last modification, as text. */
  public String modified() {
    return String.valueOf(stamp.get("lastModifiedTime"));
  }

  /** Fails with FILE_CHANGED unless this is still the present version. */
  public void verify() {
    try {
      FileVersion now = look(path);
      if (now.size != size || !now.stamp.equals(stamp)) {
        throw changed("changed");
      }
    } catch (NoSuchFileException e) {
      throw changed("vanished");
    } catch (IOException e) {
      throw cannot("read", path, e);
    }
  }

  /** The error for contents that make no sense. */
  public SluiceException damaged(String reason, @Nullable Throwable cause) {
    return new SluiceException(ErrorCode.BAD_FILE, "Cannot read " + path + ": " + reason, cause);
  }

  private SluiceException changed(String how) {
    return new SluiceException(
        ErrorCode.FILE_CHANGED,
        "The file %s %s while it was being read; run the statement again".formatted(path, how));
  }

  private static FileVersion look(Path path) throws IOException {
    boolean unix = path.getFileSystem().supportedFileAttributeViews().contains("unix");
    Map<String, Object> stamp = Files.readAttributes(path, unix ? UNIX : PORTABLE);
    return new FileVersion(path, (Long) Objects.requireNonNull(stamp.get("size")), stamp);
  }

  private static String reason(IOException failure) {
    if (failure instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (failure instanceof AccessDeniedException) {
      return "permission denied";
    }
    String reason =
        failure instanceof FileSystemException known ? known.getReason() : failure.getMessage();
    return reason != null ? reason : failure.getClass().getSimpleName();
  }
}
