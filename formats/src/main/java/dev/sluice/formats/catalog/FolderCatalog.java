package dev.sluice.formats.catalog;

import dev.sluice.formats.file.FileFormat;
import dev.sluice.formats.file.FileTable;
import dev.sluice.formats.file.FileVersion;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The tables of a folder, and of any path. Each look-up sees the files as they are now: it gives
 * the same object while they are unchanged, and otherwise a new one. So a statement must look each
 * name up once. Any thread may use it.
 */
public final class FolderCatalog {
  private final @Nullable Path folder;
  private final OpenTables tables;

  /**
   * A catalog that has read nothing yet.
   *
   * @param folder null for none; relative paths then start at the working directory
   * @param onStale is told of each table that has been replaced or removed
   */
  public FolderCatalog(@Nullable Path folder, MemoryPool memory, Consumer<Table> onStale) {
    this.folder = folder == null ? null : absolute(folder);
    this.tables = new OpenTables(memory, onStale);
  }

  /** The names of the folder's tables, in order. No file is opened. */
  public List<String> tableNames(FileAccess access) {
    FileFinder finder = new FileFinder(folder, access);
    return finder.entries().stream()
        .filter(finder::isTable)
        .map(FileFormat::baseName)
        .distinct()
        .toList();
  }

  /** The folder's table of that name, ignoring case unless that leaves several; or null. */
  public @Nullable FileTable table(String name, FileAccess access) {
    FileFinder finder = new FileFinder(folder, access);
    List<Path> matches =
        finder.entries().stream()
            .filter(entry -> startsWithIgnoringCase(String.valueOf(entry.getFileName()), name))
            .filter(entry -> FileFormat.baseName(entry).equalsIgnoreCase(name))
            .filter(finder::isTable)
            .toList();
    if (matches.isEmpty()) {
      tables.forgetVanished(name);
      return null;
    }
    Path entry = choose(name, matches.size() == 1 ? matches : preferNamed(matches, finder));
    if (!Files.isDirectory(entry)) {
      TableFormat.refuseAbove(entry, List.of(entry));
    }
    TableRequest request = new TableRequest(FileFormat.baseName(entry), entry, null, Map.of());
    return open(request, finder, access);
  }

  /** A file, a folder or a pattern, in the format that the files' names or contents show. */
  public FileTable open(String pathOrGlob, FileAccess access) {
    return open(pathOrGlob, null, Map.of(), access);
  }

  /** A file, a folder or a pattern, in a stated format and with the options of that format. */
  public FileTable open(
      String pathOrGlob,
      @Nullable FileFormat format,
      Map<String, String> options,
      FileAccess access) {
    FileFinder finder = new FileFinder(folder, access);
    Glob glob = Glob.parse(pathOrGlob);
    if (glob == null || isLiteral(pathOrGlob, finder)) {
      Path path = finder.resolve(pathOrGlob);
      return open(new TableRequest(pathOrGlob, path, format, Map.copyOf(options)), finder, access);
    }
    Path start = finder.resolve(glob.folder());
    PathMatcher matcher = glob.matcher();
    Predicate<Path> matches = file -> matcher.matches(start.relativize(file));
    List<Path> files =
        Files.isDirectory(start) ? finder.below(start, glob.depth(), matches) : List.of();
    TableRequest request = new TableRequest(pathOrGlob, start, format, Map.copyOf(options));
    return tables.open(request, PartFiles.candidates(files, format), access);
  }

  /**
   * The names, sizes and modification times of a current table's files, by which two machines can
   * tell whether they see the same. Null for a table that is stale or not from this catalog.
   */
  public @Nullable String fingerprint(Table table) {
    return tables.fingerprint(table);
  }

  /** Where a statement that names this path may write. */
  public Path resolveOutput(String path, FileAccess access) {
    return new FileFinder(folder, access).resolve(path);
  }

  private FileTable open(TableRequest request, FileFinder finder, FileAccess access) {
    Path path = request.root();
    if (Files.isDirectory(path)) {
      Predicate<Path> wanted = request.format() == null ? finder::mayBePart : file -> true;
      List<Path> files = finder.below(path, Integer.MAX_VALUE, wanted);
      boolean table = request.format() != null || files.stream().anyMatch(PartFiles::showsTable);
      return tables.open(
          request, table ? PartFiles.candidates(files, request.format()) : List.of(), access);
    }
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw new SluiceException(ErrorCode.BAD_FILE, "Cannot read " + path + ": not a plain file");
    }
    return tables.open(request, Files.exists(path) ? List.of(path) : List.of(), access);
  }

  /** A folder whose files have no extensions yields its name to a table whose files have. */
  private static List<Path> preferNamed(List<Path> entries, FileFinder finder) {
    List<Path> named =
        entries.stream()
            .filter(
                entry -> !Files.isDirectory(entry) || finder.holds(entry, FileFinder::isDataFile))
            .toList();
    return named.isEmpty() ? entries : named;
  }

  /** Whether a file really has such a name, as {@code report[1].csv} may. */
  private static boolean isLiteral(String path, FileFinder finder) {
    return !path.contains("*") && !path.contains("?") && Files.exists(finder.resolve(path));
  }

  private static boolean startsWithIgnoringCase(String text, String prefix) {
    return text.regionMatches(true, 0, prefix, 0, prefix.length());
  }

  private static Path choose(String name, List<Path> matches) {
    List<Path> exact = matches.stream().filter(m -> FileFormat.baseName(m).equals(name)).toList();
    if (matches.size() == 1 || exact.size() == 1) {
      return (exact.size() == 1 ? exact : matches).get(0);
    }
    List<String> paths = matches.stream().map(match -> "'" + match.getFileName() + "'").toList();
    throw new SluiceException(
        ErrorCode.INVALID_QUERY,
        "The table name %s is ambiguous; write FROM %s"
            .formatted(name, String.join(" or FROM ", paths)));
  }

  /** Without "..", which only the file system can resolve where there are links. */
  private static Path absolute(Path folder) {
    Path absolute = folder.toAbsolutePath();
    try {
      return absolute.equals(absolute.normalize()) ? absolute : absolute.toRealPath();
    } catch (IOException e) {
      throw FileVersion.cannot("open", folder, e);
    }
  }
}
