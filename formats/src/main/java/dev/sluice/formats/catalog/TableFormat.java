package dev.sluice.formats.catalog;

import dev.sluice.formats.file.FileFormat;
import dev.sluice.formats.file.FileVersion;
import dev.sluice.runtime.error.SluiceException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The formats in which a log says which Parquet files, and which of their rows, make up a table.
 * The files alone also hold what was deleted, replaced or never committed, so they are refused.
 */
enum TableFormat {
  DELTA("a Delta Lake", "_delta_log"),
  ICEBERG("an Iceberg", "metadata"),
  HUDI("a Hudi", ".hoodie");

  private static final List<TableFormat> ALL = List.of(values());

  private static final Pattern ICEBERG_METADATA =
      Pattern.compile("v?\\d.*\\.metadata\\.json(\\.gz)?|version-hint\\.text|snap-.*\\.avro");

  private final String title;
  private final String logName;

  TableFormat(String title, String logName) {
    this.title = title;
    this.logName = logName;
  }

  /** Whether a folder of this name may be a table's log. */
  static boolean isLogName(String name) {
    return ALL.stream().anyMatch(format -> format.logName.equals(name));
  }

  /** Fails if the folder is such a table and one of the files could be part of it. */
  static void refuseAt(Path folder, List<Path> files) {
    for (TableFormat format : ALL) {
      Path log = folder.resolve(format.logName);
      if (format.isLog(log)
          && files.stream().anyMatch(f -> f.startsWith(folder) && isData(f, log))) {
        throw SluiceException.unsupported(
            ("%s is %s table, whose files also hold deleted and replaced rows;"
                    + " export it to plain Parquet, or name a single file by its path")
                .formatted(folder, format.title));
      }
    }
  }

  /** The same for each folder above a path, also where links lead. The files lie below the path. */
  static void refuseAbove(Path start, List<Path> files) {
    for (Path above = start.normalize().getParent(); above != null; above = above.getParent()) {
      refuseAt(above, files);
    }
    try {
      Path real = start.toRealPath();
      if (!real.equals(start)) {
        refuseAbove(real, files.stream().map(f -> real.resolve(start.relativize(f))).toList());
      }
    } catch (IOException e) {
      throw FileVersion.cannot("read", start, e);
    }
  }

  private static boolean isData(Path file, Path log) {
    FileFormat format = FileFormat.ofName(file);
    return !file.startsWith(log)
        && (format == FileFormat.PARQUET || (format == null && PartFiles.isPart(file)));
  }

  /** Any folder may have another that is called "metadata". */
  private boolean isLog(Path log) {
    boolean exists = Files.isDirectory(log);
    if (!exists || this != ICEBERG) {
      return exists;
    }
    try (Stream<Path> entries = Files.list(log)) {
      return entries.anyMatch(e -> ICEBERG_METADATA.matcher(FileFinder.name(e)).matches());
    } catch (IOException | UncheckedIOException someoneElses) {
      return false;
    }
  }
}
