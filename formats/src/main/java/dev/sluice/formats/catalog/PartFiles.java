package dev.sluice.formats.catalog;

import dev.sluice.formats.csv.CsvLikeness;
import dev.sluice.formats.file.FileFormat;
import dev.sluice.formats.file.FileVersion;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Tells the parts of a table from the other files of its folder. Most show it by their extension,
 * but Hive and Trino write parts without one, and a README has none either.
 */
final class PartFiles {
  /** What writers add to a name: Spark's count of files, and the compression. */
  private static final Pattern SUFFIX =
      Pattern.compile("(?i)(\\.c\\d{3})?(\\.(gz|gzip|zstd?|snappy|lz4|lzo|br|bz2|xz|deflate))?$");

  /**
   * As in 000000_0, 20240101_000000_00001_abcde, part-r-00000, 0000_part_00, data_0_0_0 and UUIDs.
   */
  private static final Pattern JOB_OUTPUT =
      Pattern.compile(
          "\\d{5,}([-_].*)?|(.*_)?part[-_]?([a-z]-)?\\d.*|data(_\\d+)+|.*\\d{12}"
              + "|.*\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

  private PartFiles() {}

  /** Whether a file's name says that it is a part. */
  static boolean isPart(Path file) {
    if (FileFormat.ofName(file) != null) {
      return true;
    }
    String stem = stem(file);
    if (!stem.contains(".")) {
      return JOB_OUTPUT.matcher(stem).matches();
    }
    // Such as a.parquet.gzip or a.csv.bz2, unless it has been unpacked.
    Path unpacked = file.resolveSibling(stem);
    return FileFormat.ofName(unpacked) != null && !Files.exists(unpacked);
  }

  /** Whether a file is a part by its name, or has no extension and may be one by its contents. */
  static boolean mayBePart(Path file) {
    return isPart(file) || (isBare(file) && Files.isReadable(file));
  }

  /** Whether a file makes its folder a table. */
  static boolean showsTable(Path file) {
    return isPart(file) || (mayBePart(file) && format(FileVersion.of(file)) != FileFormat.CSV);
  }

  /**
   * Leaves out, by name, the files that are of another format or no data at all. If no file has a
   * telling extension, all stay.
   */
  static List<Path> candidates(List<Path> files, @Nullable FileFormat format) {
    List<Path> kept = new ArrayList<>();
    boolean anyNamed = false;
    for (Path file : files) {
      FileFormat named = FileFormat.ofName(file);
      boolean wanted = named != null && (format == null || named == format);
      anyNamed |= wanted;
      if (wanted || (named == null && mayBePart(file))) {
        kept.add(file);
      }
    }
    return anyNamed ? kept : files;
  }

  /** The parts of a table, and their one format. */
  record Selection(FileFormat format, List<FileVersion> files) {}

  /** Chooses among the {@link #candidates} by their contents. */
  static Selection select(TableRequest request, List<FileVersion> candidates) {
    // Jobs that write a file for each task leave empty ones, which say nothing of the columns.
    List<FileVersion> filled = candidates.stream().filter(file -> file.size() > 0).toList();
    List<FileVersion> files = filled.isEmpty() ? candidates : filled;
    FileVersion model = model(files, request.format());
    FileFormat format = request.format() != null ? request.format() : format(model);
    List<FileVersion> parts = new ArrayList<>();
    for (FileVersion file : files) {
      FileFormat own = format(file);
      if (request.listed().contains(file.path())) {
        parts.add(file);
        continue;
      }
      boolean isData = file.equals(model) || own != FileFormat.CSV || isTextPart(file, model);
      if (isData && own != format && request.format() == null) {
        throw new SluiceException(
            ErrorCode.BAD_FILE,
            "%s mixes formats (%s and %s); choose one with a pattern such as '*.parquet'"
                .formatted(request.name(), model.path(), file.path()));
      }
      // What shows no format at all may be damaged, and is left for its reader to report.
      boolean unknown = own == FileFormat.CSV && FileFormat.ofName(file.path()) == null;
      if (isData && (own == format || unknown || file.equals(model))) {
        parts.add(file);
      }
    }
    return new Selection(format, parts);
  }

  /** Beside files that are surely data, text with a bare name must look like them. */
  private static boolean isTextPart(FileVersion file, FileVersion model) {
    return isPart(file.path())
        || !isBare(file.path())
        || (format(model) == FileFormat.CSV
            && (!isPart(model.path()) || CsvLikeness.continues(file, model)));
  }

  /** The first of the files that are most surely data, in the stated format if there is one. */
  private static FileVersion model(List<FileVersion> files, @Nullable FileFormat stated) {
    FileVersion best = files.get(0);
    int bestRank = -1;
    for (FileVersion file : files) {
      FileFormat format = format(file);
      if (stated != null && format != stated) {
        continue;
      }
      if (FileFormat.ofName(file.path()) != null) {
        return file;
      }
      int rank = format != FileFormat.CSV || isPart(file.path()) ? 1 : 0;
      best = rank > bestRank ? file : best;
      bestRank = Math.max(rank, bestRank);
    }
    return best;
  }

  /** The format that a file's name shows, or else its contents. */
  private static FileFormat format(FileVersion file) {
    FileFormat named = FileFormat.ofName(file.path());
    return named != null ? named : FileFormat.ofContents(file);
  }

  private static boolean isBare(Path file) {
    return !stem(file).contains(".");
  }

  private static String stem(Path file) {
    return SUFFIX.matcher(FileFinder.name(file)).replaceFirst("");
  }
}
