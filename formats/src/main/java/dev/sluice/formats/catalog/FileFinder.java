package dev.sluice.formats.catalog;

import dev.sluice.formats.file.FileFormat;
import dev.sluice.formats.file.FileVersion;
import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns paths and patterns into files, for one statement, and keeps it within its bounds. */
final class FileFinder {
  private final @Nullable Path folder;
  private final boolean confined;

  FileFinder(@Nullable Path folder, FileAccess access) {
    this.folder = folder;
    this.confined = access.confined();
  }

  /** A path as the user wrote it, from the folder or, if there is none, the working directory. */
  Path resolve(String written) {
    try {
      Path path = folder == null ? Path.of(written).toAbsolutePath() : folder.resolve(written);
      if (!permits(path)) {
        throw outside(written);
      }
      return path;
    } catch (InvalidPathException e) {
      throw new SluiceException(ErrorCode.INVALID_ARGUMENT, "Not a path: " + e.getMessage(), e);
    }
  }

  /** The data files and sub-folders directly in the folder, by name. */
  List<Path> entries() {
    if (folder == null) {
      return List.of();
    }
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.filter(entry -> !name(entry).startsWith(".")).sorted().toList();
    } catch (IOException e) {
      throw FileVersion.cannot("list", folder, e);
    } catch (UncheckedIOException e) {
      throw FileVersion.cannot("list", folder, Objects.requireNonNull(e.getCause()));
    }
  }

  /** Whether a file or folder is a table. One that cannot be looked into is not. */
  boolean isTable(Path entry) {
    if (!permits(entry)) {
      return false;
    }
    try {
      return Files.isDirectory(entry)
          ? holds(entry, file -> mayBePart(file) && PartFiles.showsTable(file))
          : isDataFile(entry) && Files.isRegularFile(entry);
    } catch (SluiceException troubleInside) {
      // Listed, so that asking for it tells the user what the trouble is.
      return Files.isReadable(entry);
    }
  }

  static boolean isDataFile(Path file) {
    return FileFormat.ofName(file) != null;
  }

  /** Also passes over a link to a licence or the like that lies out of bounds. */
  boolean mayBePart(Path file) {
    return PartFiles.isPart(file) || (PartFiles.mayBePart(file) && permits(file));
  }

  /** Whether any file below a folder passes a test. */
  boolean holds(Path start, Predicate<Path> wanted) {
    return !walk(start, Integer.MAX_VALUE, wanted, 1, new ArrayList<>()).isEmpty();
  }

  /** The files below a folder that pass a test, in order. None may be of a {@link TableFormat}. */
  List<Path> below(Path start, int depth, Predicate<Path> wanted) {
    List<Path> logged = new ArrayList<>();
    List<Path> files = walk(start, depth, wanted, Integer.MAX_VALUE, logged);
    logged.forEach(table -> TableFormat.refuseAt(table, files));
    TableFormat.refuseAbove(start, files);
    return files;
  }

  /** Also adds to {@code logged} the folders in which it passes what may be a table's log. */
  private List<Path> walk(
      Path start, int depth, Predicate<Path> wanted, int limit, List<Path> logged) {
    List<Path> files = new ArrayList<>();
    SimpleFileVisitor<Path> visitor =
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult preVisitDirectory(Path path, BasicFileAttributes attributes) {
            CancelPoint.check();
            noteLog(path);
            if (!path.equals(start) && isHidden(path)) {
              return FileVisitResult.SKIP_SUBTREE;
            }
            requirePermitted(path);
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFile(Path path, BasicFileAttributes attributes) {
            CancelPoint.check();
            if (attributes.isDirectory()) {
              noteLog(path);
            } else if (attributes.isRegularFile() && !isHidden(path) && wanted.test(path)) {
              requirePermitted(path);
              files.add(path);
            }
            return files.size() < limit ? FileVisitResult.CONTINUE : FileVisitResult.TERMINATE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path path, IOException failure) {
            noteLog(path);
            if (failure instanceof FileSystemLoopException || isHidden(path)) {
              return FileVisitResult.CONTINUE;
            }
            throw FileVersion.cannot("list", path, failure);
          }

          private void noteLog(Path path) {
            if (TableFormat.isLogName(name(path))) {
              logged.add(Objects.requireNonNull(path.getParent()));
            }
          }
        };
    try {
      Files.walkFileTree(start, EnumSet.of(FileVisitOption.FOLLOW_LINKS), depth, visitor);
    } catch (IOException e) {
      throw FileVersion.cannot("list", start, e);
    }
    Collections.sort(files);
    return files;
  }

  /** Writers keep marks and unfinished work under such names: _SUCCESS, _temporary, .crc. */
  private static boolean isHidden(Path path) {
    String name = name(path);
    return name.startsWith(".") || (name.startsWith("_") && !name.contains("="));
  }

  static String name(Path path) {
    return String.valueOf(path.getFileName());
  }

  private void requirePermitted(Path path) {
    if (!permits(path)) {
      throw outside(folder == null ? name(path) : folder.relativize(path).toString());
    }
  }

  /** A path that does not exist is judged by the part of it that does. */
  private boolean permits(Path path) {
    if (!confined) {
      return true;
    }
    if (folder == null || !path.startsWith(folder) || climbs(path)) {
      return false;
    }
    Path existing = path;
    while (existing != null && !Files.exists(existing, LinkOption.NOFOLLOW_LINKS)) {
      existing = existing.getParent();
    }
    try {
      return existing != null && existing.toRealPath().startsWith(folder.toRealPath());
    } catch (IOException brokenLink) {
      return false;
    }
  }

  private static boolean climbs(Path path) {
    for (Path name : path) {
      if (name.toString().equals("..")) {
        return true;
      }
    }
    return false;
  }

  private static SluiceException outside(String path) {
    return new SluiceException(
        ErrorCode.NOT_PERMITTED, "Not permitted: '" + path + "' leads outside the data folder");
  }
}
