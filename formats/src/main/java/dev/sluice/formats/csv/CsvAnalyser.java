package dev.sluice.formats.csv;

import dev.sluice.formats.file.FileVersion;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.Source;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Analyses files and remembers the results, so that only new and changed files are read again. */
final class CsvAnalyser {
  private static final long SMALLEST_RANGE = 256 << 10;
  private static final long LARGEST_RANGE = 8 << 20;
  private static final int WANTED_RANGES = 128;

  /** A file, and the options that are tried on it beside the user's. */
  private record Attempt(FileVersion file, Map<String, String> further) {}

  private final Map<String, String> given;
  private final MemoryPool pool;
  private final Map<Attempt, Optional<CsvAnalysis>> results = new HashMap<>();

  CsvAnalyser(Map<String, String> given, MemoryPool pool) {
    this.given = given;
    this.pool = pool;
  }

  void forgetAllBut(Set<FileVersion> files) {
    results.keySet().removeIf(attempt -> !files.contains(attempt.file));
  }

  CsvAnalysis analyse(FileVersion file, Consumer<Source> workers) {
    return results
        .computeIfAbsent(
            new Attempt(file, Map.of()), attempt -> Optional.of(withHivesNull(attempt, workers)))
        .orElseThrow();
  }

  /** The same file with an option that the user has not given; null if it cannot be read so. */
  @Nullable CsvAnalysis retry(
      CsvAnalysis earlier, String option, String value, Consumer<Source> workers) {
    Attempt attempt = new Attempt(earlier.layout().input().file(), Map.of(option, value));
    return results
        .computeIfAbsent(attempt, key -> unlessMalformed(() -> quotedOrNot(key, workers)))
        .orElse(null);
  }

  /** Hive's text, which its delimiter gives away, spells NULL as \N. */
  private CsvAnalysis withHivesNull(Attempt attempt, Consumer<Source> workers) {
    CsvAnalysis plain = quotedOrNot(attempt, workers);
    CsvOptions stated = plain.layout().options();
    boolean hive = plain.layout().dialect().delimiter() == '\1' && stated.delimiter() == null;
    return hive && !given.containsKey("nullstr") && !given.containsKey("null")
        ? quotedOrNot(new Attempt(attempt.file, Map.of("nullstr", "\\N")), workers)
        : plain;
  }

  /**
   * Strict TSV has no quoting, so a field may start with a quote. That quote is never closed, or is
   * closed by chance some rows further down.
   */
  private CsvAnalysis quotedOrNot(Attempt attempt, Consumer<Source> workers) {
    Map<String, String> options = new HashMap<>(given);
    options.putAll(attempt.further);
    CsvOptions stated = CsvOptions.parse(options);
    CsvInput input = new CsvInput(attempt.file, stated.encoding());
    if (stated.quote() != null) {
      return read(input, stated, workers);
    }
    options.put("quote", "");
    Supplier<CsvAnalysis> unquoted = () -> read(input, CsvOptions.parse(options), workers);
    CsvAnalysis quoted;
    try {
      quoted = read(input, stated, workers);
    } catch (SluiceException asQuoted) {
      if (asQuoted.code() != ErrorCode.BAD_FILE || !input.isNamedTsv()) {
        throw asQuoted;
      }
      return unlessMalformed(unquoted).orElseThrow(() -> asQuoted);
    }
    if (!quoted.quotesRows()) {
      return quoted;
    }
    // Short rows would fit as well, so the lines must make whole rows without padding.
    options.keySet().removeIf("null_padding"::equalsIgnoreCase);
    return unlessMalformed(unquoted).filter(plain -> isAsRegular(plain, quoted)).orElse(quoted);
  }

  /** Whether the lines that were in quotes are rows like the others, with values of their types. */
  private static boolean isAsRegular(CsvAnalysis plain, CsvAnalysis quoted) {
    return plain.width() == quoted.width()
        && plain.layout().firstRow() == quoted.layout().firstRow()
        && IntStream.range(0, plain.width())
            .allMatch(
                c -> plain.laterRows().get(c).isTyped() || !quoted.laterRows().get(c).isTyped());
  }

  private CsvAnalysis read(CsvInput input, CsvOptions options, Consumer<Source> workers) {
    FileVersion file = input.file();
    long range = Math.max(SMALLEST_RANGE, Math.min(LARGEST_RANGE, file.size() / WANTED_RANGES));
    try (Reservation memory = pool.reserve("reading " + file.path())) {
      return CsvAnalysis.of(input, options, range, memory, workers);
    }
  }

  private static Optional<CsvAnalysis> unlessMalformed(Supplier<CsvAnalysis> reading) {
    try {
      return Optional.of(reading.get());
    } catch (SluiceException e) {
      if (e.code() != ErrorCode.BAD_FILE) {
        throw e;
      }
      return Optional.empty();
    }
  }
}
