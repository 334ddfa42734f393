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
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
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
    this.folder = folder == null ? null : plain(folder);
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
    return tables.open(byName(entry), filesAt(entry, null, finder), access);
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
    return open(List.of(pathOrGlob), format, options, access);
  }

  /** Several of them as one table, in which a file counts once. */
  public FileTable open(
      List<String> paths,
      @Nullable FileFormat format,
      Map<String, String> options,
      FileAccess access) {
    FileFinder finder = new FileFinder(folder, access);
    ReadOptions parsed = ReadOptions.parse(options);
    Found found =
        paths.size() == 1 ? find(paths.get(0), format, finder) : findAll(paths, format, finder);
    Path root = parsed.hasKeysAbove() ? PartitionKey.above(found.root) : found.root;
    TableRequest request =
        new TableRequest(String.join(", ", paths), root, format, parsed, found.listed);
    return tables.open(request, found.files, access);
  }

  /**
   * The names, sizes and modification times of a current table's files, by which two machines can
   * tell whether they see the same. Null for a table that is stale, or that {@link #table} would
   * not give for its name.
   */
  public @Nullable String fingerprint(Table table) {
    return tables.fingerprint(
        table,
        request ->
            request.equals(byName(request.root()))
                && Objects.equals(request.root().getParent(), folder));
  }

  /** Where a statement that names this path may write. */
  public Path resolveOutput(String path, FileAccess access) {
    return new FileFinder(folder, access).resolve(path);
  }

  private static TableRequest byName(Path entry) {
    return new TableRequest(FileFormat.baseName(entry), entry, null, ReadOptions.NONE, Set.of());
  }

  /** The files that may be a path's table, and the file or folder from which their names count. */
  private record Found(Path root, List<Path> files, Set<Path> listed) {}

  private static Found findAll(List<String> paths, @Nullable FileFormat format, FileFinder finder) {
    Set<Path> files = new LinkedHashSet<>();
    Set<Path> roots = new HashSet<>();
    for (String path : paths) {
      Found found = find(path, format, finder);
      if (found.files.isEmpty()) {
        throw OpenTables.noFile(path);
      }
      Path root = plain(found.root);
      roots.add(root);
      found.files.forEach(file -> files.add(root.resolve(found.root.relativize(file))));
    }
    Path common = roots.iterator().next();
    for (Path root : roots) {
      while (!root.startsWith(common)) {
        common = Objects.requireNonNull(common.getParent());
      }
    }
    return new Found(common, List.copyOf(files), roots);
  }

  private static Found find(String pathOrGlob, @Nullable FileFormat format, FileFinder finder) {
    Glob glob = Glob.parse(pathOrGlob);
    if (glob == null || isLiteral(pathOrGlob, finder)) {
      Path path = finder.resolve(pathOrGlob);
      return new Found(path, filesAt(path, format, finder), Set.of());
    }
    Path start = finder.resolve(glob.folder());
    PathMatcher matcher = glob.matcher();
    Predicate<Path> matches = file -> matcher.matches(start.relativize(file));
    List<Path> files =
        Files.isDirectory(start) ? finder.below(start, glob.depth(), matches) : List.of();
    return new Found(start, PartFiles.candidates(files, format), Set.of());
  }

  private static List<Path> filesAt(Path path, @Nullable FileFormat format, FileFinder finder) {
    if (Files.isDirectory(path)) {
      Predicate<Path> wanted = format == null ? finder::mayBePart : file -> true;
      List<Path> files = finder.below(path, Integer.MAX_VALUE, wanted);
      boolean table = format != null || files.stream().anyMatch(PartFiles::showsTable);
      return table ? PartFiles.candidates(files, format) : List.of();
    }
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw new SluiceException(ErrorCode.BAD_FILE, "Cannot read " + path + ": not a plain file");
    }
    return Files.exists(path) ? List.of(path) : List.of();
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

  /** Absolute and without "..", which only the file system can resolve where there are links. */
  private static Path plain(Path path) {
    Path absolute = path.toAbsolutePath();
    try {
      return absolute.equals(absolute.normalize()) ? absolute : absolute.toRealPath();
    } catch (IOException e) {
      throw FileVersion.cannot("open", path, e);
    }
  }
}
