package dev.sluice.formats.output;

import dev.sluice.formats.arrow.ArrowExport;
import dev.sluice.formats.arrow.IpcWriter;
import dev.sluice.formats.csv.CsvWriter;
import dev.sluice.formats.encode.Compression;
import dev.sluice.formats.encode.Regrouper;
import dev.sluice.formats.file.BatchWriter;
import dev.sluice.formats.file.FileFormat;
import dev.sluice.formats.parquet.ParquetWriter;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Field;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** The format that COPY's options, and the name of its file, ask for. */
final class OutputFormat {
  private enum Kind {
    PARQUET,
    ARROW,
    CSV,
    SPREADSHEET
  }

  private final Path path;
  private final Map<String, String> options = new TreeMap<>();
  private final Kind kind;

  OutputFormat(Path path, Map<String, String> given) {
    this.path = path;
    given.forEach((name, value) -> options.put(name.toLowerCase(Locale.ROOT), value));
    FileFormat named = FileFormat.ofName(path);
    if (named == null && !options.containsKey("format")) {
      throw invalid("The name of " + path + " shows no format; add (FORMAT parquet), csv or arrow");
    }
    this.kind =
        choice("format", named == null ? Kind.CSV : Kind.valueOf(named.name()), Kind.values());
  }

  BatchWriter writer(OutputStream out, List<Field> fields, Reservation memory) {
    return switch (kind) {
      case PARQUET -> columnar(parquet(out), fields, ParquetWriter.GROUP_ROWS, memory);
      case ARROW -> columnar(arrow(out), fields, IpcWriter.GROUP_ROWS, memory);
      case CSV, SPREADSHEET -> csv(out, fields);
    };
  }

  private static BatchWriter columnar(
      IntervalWriter.Format format, List<Field> fields, int groupRows, Reservation memory) {
    return new Regrouper(new IntervalWriter(format, fields, memory), fields, groupRows, memory);
  }

  private IntervalWriter.Format parquet(OutputStream out) {
    allowOnly();
    Compression compression = choice("compression", Compression.SNAPPY, Compression.values());
    return (fields, intervals) -> new ParquetWriter(out, fields, intervals, compression);
  }

  private IntervalWriter.Format arrow(OutputStream out) {
    allowOnly();
    Compression compression =
        choice("compression", Compression.NONE, Compression.NONE, Compression.ZSTD);
    return (fields, intervals) ->
        new IpcWriter(
            out,
            ArrowExport.schema(fields, intervals),
            isNamed("arrows"),
            compression == Compression.ZSTD);
  }

  private BatchWriter csv(OutputStream out, List<Field> fields) {
    allowOnly("delimiter", "header");
    String delimiter =
        options
            .getOrDefault("delimiter", isNamed("tsv(\\.\\w+)?") ? "\t" : ",")
            .replace("\\t", "\t");
    if (delimiter.length() != 1) {
      throw invalid("The delimiter must be one character, not '" + delimiter + "'");
    }
    Compression named =
        isNamed("gz") ? Compression.GZIP : isNamed("zst") ? Compression.ZSTD : Compression.NONE;
    Compression compression =
        choice("compression", named, Compression.NONE, Compression.GZIP, Compression.ZSTD);
    return new CsvWriter(
        compression == Compression.NONE ? out : new CompressingStream(out, compression),
        fields,
        delimiter.charAt(0),
        choice("header", true, true, false),
        kind == Kind.SPREADSHEET);
  }

  private boolean isNamed(String extensionPattern) {
    return path.toString().matches("(?is).*\\." + extensionPattern);
  }

  /** Refuses the options that are neither these nor common to all formats. */
  private void allowOnly(String... own) {
    List<String> known = new ArrayList<>(List.of("format", "compression"));
    known.addAll(List.of(own));
    for (String name : options.keySet()) {
      if (!known.contains(name)) {
        throw invalid("Unknown option %s; %s files have %s".formatted(name, kind, known));
      }
    }
  }

  @SafeVarargs
  private <T> T choice(String option, T otherwise, T... choices) {
    String given = options.get(option);
    if (given == null) {
      return otherwise;
    }
    for (T choice : choices) {
      if (choice.toString().equalsIgnoreCase(given)) {
        return choice;
      }
    }
    String listed = Arrays.toString(choices).toLowerCase(Locale.ROOT);
    throw invalid("Invalid %s '%s'; choose from %s".formatted(option, given, listed));
  }

  private static SluiceException invalid(String message) {
    return new SluiceException(ErrorCode.INVALID_ARGUMENT, message);
  }
}
