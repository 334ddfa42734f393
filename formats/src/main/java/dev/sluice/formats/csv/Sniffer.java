package dev.sluice.formats.csv;

import dev.sluice.runtime.memory.Reservation;
import java.util.List;
import java.util.Objects;

/** Finds a file's dialect and the start of its table, by trying dialects on its first rows. */
final class Sniffer {
  /** Rarest in ordinary text first, which decides between delimiters that fit equally well. */
  private static final List<Integer> DELIMITERS = "\1\t;|,".chars().boxed().toList();

  /** Ctrl-A, with which Hive writes text. */
  private static final int HIVE_DELIMITER = 1;

  private static final int HEAD_BYTES = 32 * 1024;

  private static final String SPREADSHEET_HINT = "(?i)sep=[^\\w\\s\"]|sep=\t";
  private static final String COMMA_NUMBER = "\\s*[-+]?[\\d.]+,[\\d.,]+\\s*";

  private record Candidate(Sample sample, int start) {
    int width() {
      return sample.rows().isEmpty() ? 0 : sample.width(start);
    }

    double score() {
      return width() < 2 ? 0 : sample.agreement(start);
    }
  }

  /**
   * How to cut a file, and its first rows.
   *
   * @param titleMayBeRows whether the lines that were taken for a title are as wide as the table
   */
  record Findings(CsvLayout layout, List<Sample.Row> table, boolean titleMayBeRows) {}

  private final CsvInput input;
  private final CsvOptions options;
  private final Reservation memory;
  private long from;

  Sniffer(CsvInput input, CsvOptions options, Reservation memory) {
    this.input = input;
    this.options = options;
    this.memory = memory;
    this.from = options.skip() == null ? 0 : input.skipLines(options.skip());
  }

  Findings sniff() {
    Candidate best = choose(delimiters());
    List<Sample.Row> rows = best.sample().rows();
    Dialect dialect = best.sample().dialect();
    if (rows.isEmpty()) {
      // Whatever broke the sample will be reported by the pass over all rows.
      int width = Math.max(best.sample().broken() ? 1 : 0, options.names().size());
      return new Findings(new CsvLayout(input, options, dialect, width, from, from), rows, false);
    }
    List<Sample.Row> table = rows.subList(best.start(), rows.size());
    if (table.stream().flatMap(row -> row.cells().stream()).anyMatch(Sniffer::isBinary)) {
      throw input.file().damaged("it is not a text file", null);
    }
    Sample.Row first = table.get(0);
    Dialect full =
        new Dialect(
            dialect.delimiter(),
            dialect.quote(),
            dialect.escape(),
            dialect.spaced(),
            quotesAll(table),
            dialect.comment());
    int width = best.width();
    List<Sample.Row> title = rows.subList(0, best.start());
    return new Findings(
        new CsvLayout(input, options, full, width, first.start(), first.end()),
        table,
        !title.isEmpty() && title.stream().allMatch(row -> row.fits(width) && !row.isComment()));
  }

  /** The delimiters to try. Moves past the line {@code sep=;} that some programs write. */
  private List<Integer> delimiters() {
    String head = input.head(from, HEAD_BYTES);
    String line = head.lines().findFirst().orElse("");
    boolean hinted = line.matches(SPREADSHEET_HINT);
    from += hinted ? line.length() : 0;
    if (options.delimiter() != null) {
      return List.of(options.delimiter());
    }
    if (hinted) {
      return List.of((int) line.charAt(line.length() - 1));
    }
    // Trying delimiters is most of the work on a small file. One column needs the tab or the comma.
    boolean whole = head.length() < HEAD_BYTES;
    return DELIMITERS.stream()
        .filter(d -> d != HIVE_DELIMITER || line.indexOf(d) >= 0)
        .filter(d -> d == '\t' || d == ',' || !whole || head.indexOf(d) >= 0)
        .toList();
  }

  private Candidate choose(List<Integer> delimiters) {
    List<Candidate> candidates = delimiters.stream().map(this::tryDelimiter).toList();
    Candidate best = candidates.get(0);
    for (Candidate candidate : candidates) {
      best = candidate.score() > best.score() ? candidate : best;
    }
    if (best.score() > 0 || candidates.size() == 1) {
      return best;
    }
    // One column, then. A comma in it is an error, unless it belongs to a number or this is TSV.
    Candidate tab = candidates.get(delimiters.indexOf((int) '\t'));
    boolean numbers =
        tab.sample().rows().stream()
            .skip(1)
            .map(row -> row.cells().get(0).text())
            .allMatch(text -> !text.contains(",") || text.matches(COMMA_NUMBER));

    Candidate comma = candidates.get(candidates.size() - 1);
    boolean commaFits = comma.sample().rows().stream().allMatch(row -> row.width() == 1);
    commaFits |= comma.width() == 1 && comma.sample().agreement(comma.start()) == 1;
    return input.isNamedTsv() || (numbers && !commaFits) ? tab : comma;
  }

  private Candidate tryDelimiter(int delimiter) {
    int quote = options.quoteOrDefault();
    int escape = Objects.requireNonNullElse(options.escape(), quote);
    Sample sample = sample(delimiter, escape == CsvOptions.NONE ? quote : escape, false);
    if (sample.broken() && options.escape() == null) {
      Sample backslashed = sample(delimiter, '\\', false);
      sample = backslashed.broken() ? sample : backslashed;
    }
    if (isSpaced(sample)) {
      sample = sample(delimiter, sample.dialect().escape(), true);
    }
    return new Candidate(sample, options.skip() == null ? sample.tableStart() : 0);
  }

  private Sample sample(int delimiter, int escape, boolean spaced) {
    Dialect dialect =
        new Dialect(
            delimiter, options.quoteOrDefault(), escape, spaced, false, options.commentOrNone());
    return Sample.take(input, options, dialect, from, memory);
  }

  /** Whether every delimiter that has unquoted text after it has a space, on two rows at least. */
  private static boolean isSpaced(Sample sample) {
    List<Sample.Row> cut = sample.rows().stream().filter(row -> row.width() > 1).toList();
    List<Sample.Cell> later =
        cut.stream()
            .flatMap(row -> row.cells().stream().skip(1))
            .filter(cell -> !cell.text().isEmpty() && !cell.quoted())
            .toList();
    return cut.size() > 1
        && !later.isEmpty()
        && later.stream().allMatch(cell -> cell.text().startsWith(" "));
  }

  /** Whether all fields are quoted, even plain words, which no writer has to quote. */
  private static boolean quotesAll(List<Sample.Row> table) {
    List<Sample.Cell> cells = table.stream().flatMap(row -> row.cells().stream()).toList();
    return cells.stream().allMatch(Sample.Cell::quoted)
        && cells.stream().anyMatch(cell -> cell.text().matches("\\w+"));
  }

  /** One zero byte may be a slip, but text has few control characters beside it. */
  private static boolean isBinary(Sample.Cell cell) {
    return cell.text().indexOf(0) >= 0 && cell.text().chars().filter(c -> c < '\t').count() > 2;
  }
}
