package dev.sluice.formats.csv;

import dev.sluice.formats.file.ColumnRules;
import dev.sluice.formats.file.FileTable;
import dev.sluice.formats.file.FileVersion;
import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.operator.Source;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The CSV files of one table. Each is analysed by itself, but its header, decimal mark and date
 * order are decided over all of them, and anew when a file comes or goes. It serves one thread at a
 * time.
 */
public final class CsvFiles {
  private final CsvOptions options;
  private final CsvAnalyser analyser;

  /** The options are the named arguments of {@code read_csv}, as text. */
  public CsvFiles(Map<String, String> options, MemoryPool pool) {
    this.options = CsvOptions.parse(options);
    this.analyser = new CsvAnalyser(options, pool);
  }

  /**
   * A table for each file that is not blank, in order.
   *
   * @param names gives each table its name
   * @param workers runs a source that has no output to its end
   */
  public Map<FileVersion, FileTable> open(
      List<FileVersion> versions, Function<FileVersion, String> names, Consumer<Source> workers) {
    analyser.forgetAllBut(Set.copyOf(versions));
    List<CsvAnalysis> files = new ArrayList<>();
    versions.forEach(version -> files.add(analyser.analyse(version, workers)));
    files.removeIf(file -> file.width() == 0);
    if (files.isEmpty()) {
      throw versions.get(0).damaged("it is empty, so it has no columns", null);
    }
    if (options.delimiter() == null) {
      CsvAnalysis model = Collections.max(files, Comparator.comparing(CsvFiles::weight));
      files.replaceAll(file -> withDelimiterOf(model, file, workers));
    }
    Headers headers = new Headers(files, options);
    List<CsvAnalysis> whole =
        files.stream().map(file -> headers.has(file) ? file : withoutTitle(file, workers)).toList();
    return tables(whole, headers, names);
  }

  /** The tables of files whose headers are known. */
  static Map<FileVersion, FileTable> tables(
      List<CsvAnalysis> files, Headers headers, Function<FileVersion, String> names) {
    List<ColumnRules.Names> columnNames = files.stream().map(file -> names(file, headers)).toList();
    List<List<String>> keys = ColumnRules.match(columnNames);
    Conventions conventions = new Conventions();
    List<List<ColumnProfile>> profiles = new ArrayList<>();
    for (CsvAnalysis file : files) {
      List<ColumnProfile> own = file.profiles(headers.has(file));
      conventions.add(file.layout(), keys.get(profiles.size()), own);
      profiles.add(own);
    }
    Map<FileVersion, FileTable> tables = new LinkedHashMap<>();
    for (int f = 0; f < files.size(); f++) {
      CsvAnalysis file = files.get(f);
      TypeChooser chooser = new TypeChooser(file, profiles.get(f), keys.get(f), conventions);
      List<CsvColumn> columns = columns(file.layout().options(), columnNames.get(f), chooser);
      FileVersion version = file.layout().input().file();
      tables.put(
          version,
          new CsvTable(names.apply(version), file, headers.has(file), columnNames.get(f), columns));
    }
    return tables;
  }

  /** A header shows the delimiter most surely, and after that a long file does. */
  private static long weight(CsvAnalysis file) {
    long size = file.layout().input().file().size();
    return file.verdict() == FirstRow.Verdict.HEADER ? Long.MAX_VALUE : size;
  }

  /**
   * A few rows without a header may fit several delimiters, as {@code 1,5} and {@code a;b,3} do.
   */
  private CsvAnalysis withDelimiterOf(
      CsvAnalysis model, CsvAnalysis file, Consumer<Source> workers) {
    Dialect dialect = model.layout().dialect();
    if (file.verdict() == FirstRow.Verdict.HEADER
        || (file.layout().dialect().delimiter() == dialect.delimiter() && model.width() > 1)
        || (model.width() == 1 && file.width() == 1)) {
      return file;
    }
    String delimiter = model.width() == 1 ? "\\t" : dialect.delimiterText();
    CsvAnalysis other = analyser.retry(file, "delimiter", delimiter, workers);
    boolean fits =
        other != null
            && other.width() == model.width()
            && (other.width() > 1 || other.profiles(false).get(0).isTyped());
    return fits ? Objects.requireNonNull(other) : file;
  }

  /** A title stands only above a header. */
  private CsvAnalysis withoutTitle(CsvAnalysis file, Consumer<Source> workers) {
    CsvAnalysis whole = file.titleMayBeRows() ? analyser.retry(file, "skip", "0", workers) : null;
    return whole != null && whole.width() == file.width() ? whole : file;
  }

  private static ColumnRules.Names names(CsvAnalysis file, Headers headers) {
    CsvOptions options = file.layout().options();
    List<String> stated = options.names();
    CsvAnalysis source = headers.source(file);
    boolean keepsAll = Objects.equals(options.header(), false);
    int width = keepsAll ? file.width() : file.usedWidth(Math.max(1, stated.size()));
    if (!stated.isEmpty() && stated.size() != width) {
      throw CsvOptions.invalid(
          "The CSV option names has %d names for the %d columns of %s"
              .formatted(stated.size(), width, file.path()));
    }
    if (!stated.isEmpty() || source == null) {
      return ColumnNames.of(stated.isEmpty() ? Collections.nCopies(width, "") : stated);
    }
    return ColumnNames.of(
        source.firstCells().subList(0, Math.min(file.width(), source.firstKeys().size())));
  }

  private static List<CsvColumn> columns(
      CsvOptions options, ColumnRules.Names names, TypeChooser chooser) {
    @Nullable Type[] types = options.types().of(names.distinct());
    if (options.allText()) {
      Arrays.setAll(types, c -> Objects.requireNonNullElse(types[c], Type.VARCHAR));
    }
    return IntStream.range(0, types.length)
        .mapToObj(c -> chooser.choose(c, names.distinct().get(c), types[c]))
        .toList();
  }
}
