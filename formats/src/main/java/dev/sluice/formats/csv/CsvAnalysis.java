package dev.sluice.formats.csv;

import dev.sluice.formats.file.ColumnRules;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.Source;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * What the first pass over a file found: its rows, its encoding, and what its columns hold. Whether
 * it has a header and how its values are spelled is left to {@link CsvFiles}, which sees all files.
 */
final class CsvAnalysis {
  private final CsvLayout layout;
  private final RangeProfile first;
  private final RangeProfile rest;
  private final List<CsvTable.Part> laterParts = new ArrayList<>();
  private final Charset charset;
  private final List<String> firstCells;
  private final List<String> firstKeys;
  private final FirstRow firstRow;
  private final FirstRow.Verdict verdict;
  private final boolean titleMayBeRows;
  private final long firstLine;

  private CsvAnalysis(Sniffer.Findings found, List<RangeProfile> ranges, Reservation memory) {
    this.layout = found.layout();
    this.titleMayBeRows = found.titleMayBeRows();
    this.first = new RangeProfile(layout, layout.firstRow());
    this.rest = new RangeProfile(layout, layout.secondRow());
    // The encoding of the first row is not known until all rows have been seen.
    List<byte[]> firstFields = readFirstRow(memory);
    for (RangeProfile range : ranges) {
      rest.merge(range);
      laterParts.add(new CsvTable.Part(range.start(), range.end(), range.rows()));
    }
    this.charset = findCharset();
    this.firstCells = firstFields.stream().map(bytes -> new String(bytes, charset)).toList();
    this.firstKeys =
        firstCells.stream()
            .limit(usedWidth(1))
            .map(cell -> ColumnRules.key(ColumnNames.trim(cell)))
            .toList();
    this.firstRow = new FirstRow(found.table(), first.columns());
    this.verdict = firstRow.against(rest.columns());
    this.firstLine = layout.firstRow() > 0 ? layout.input().lineOf(layout.firstRow()) : 1;
  }

  /** Reads the whole file, in ranges of about {@code rangeBytes}. */
  static CsvAnalysis of(
      CsvInput input,
      CsvOptions options,
      long rangeBytes,
      Reservation memory,
      Consumer<Source> workers) {
    try {
      Sniffer.Findings found = new Sniffer(input, options, memory).sniff();
      List<RangeProfile> ranges =
          found.layout().width() == 0
              ? List.of()
              : new FileProfiler(found.layout(), rangeBytes, memory).run(workers);
      return new CsvAnalysis(found, ranges, memory);
    } catch (MalformedRow fault) {
      throw input.report(fault);
    }
  }

  CsvLayout layout() {
    return layout;
  }

  Path path() {
    return layout.input().file().path();
  }

  Charset charset() {
    return charset;
  }

  /** The fields in each row; 0 if the file is blank. */
  int width() {
    return layout.width();
  }

  boolean isOneRow() {
    return rest.rows() == 0;
  }

  List<String> firstCells() {
    return firstCells;
  }

  /** The cells of the first row as names, in a form in which to compare them. */
  List<String> firstKeys() {
    return firstKeys;
  }

  FirstRow firstRow() {
    return firstRow;
  }

  /** What the first row is, judging by this file alone. */
  FirstRow.Verdict verdict() {
    return verdict;
  }

  /** The profiles of all rows but the first. */
  List<ColumnProfile> laterRows() {
    return rest.columns();
  }

  /** Whether lines were skipped as a title although they are as wide as the table. */
  boolean titleMayBeRows() {
    return titleMayBeRows;
  }

  /**
   * Whether some quoted field holds both a line end and a tab or a bar that would be a delimiter.
   */
  boolean quotesRows() {
    return first.quotesRows() || rest.quotesRows();
  }

  /** The width without the empty columns that a delimiter at the end of every line makes. */
  int usedWidth(int atLeast) {
    int width = width();
    while (width > atLeast && isUnused(width - 1)) {
      width--;
    }
    return width;
  }

  /** Whether so many names would serve its columns. */
  boolean fits(int names) {
    return usedWidth(names) == names || (width() < names && layout.options().nullPadding());
  }

  /** The profiles of the rows of data. */
  List<ColumnProfile> profiles(boolean header) {
    if (header) {
      return rest.columns();
    }
    RangeProfile all = new RangeProfile(layout, layout.firstRow());
    all.merge(first);
    all.merge(rest);
    return all.columns();
  }

  List<CsvTable.Part> parts(boolean header) {
    List<CsvTable.Part> parts = new ArrayList<>(laterParts);
    if (!header) {
      CsvTable.Part head = parts.get(0);
      parts.set(0, new CsvTable.Part(first.start(), head.end(), head.rows() + first.rows()));
    }
    return parts;
  }

  /** The file's format, for DESCRIBE. */
  String describe(boolean header) {
    StringJoiner facts = new StringJoiner(", ");
    facts.add("delimiter '" + layout.dialect().delimiterText() + "'");
    facts.add(Objects.requireNonNullElse(layout.input().charset(), charset).name());
    facts.add(header ? "header" : "no header");
    if (layout.dialect().quote() == CsvOptions.NONE) {
      facts.add("no quoting");
    }
    if (layout.dialect().escape() != layout.dialect().quote()) {
      facts.add("escape '" + (char) layout.dialect().escape() + "'");
    }
    if (layout.firstRow() > 0) {
      facts.add("starts on line " + firstLine);
    }
    if (rest.blankRows() > 0) {
      facts.add("blank rows skipped: " + rest.blankRows());
    }
    if (rest.endsWithTotal()) {
      facts.add("the last row may be a total, and is read like the others");
    }
    return facts.toString();
  }

  SluiceException refusal(String reason) {
    return layout.input().file().damaged(reason, null);
  }

  private boolean isUnused(int column) {
    return column < firstCells.size()
        && firstCells.get(column).isBlank()
        && !rest.columns().get(column).hasValues();
  }

  private List<byte[]> readFirstRow(Reservation memory) {
    try (RowScanner scanner = layout.scanner(layout.firstRow(), layout.secondRow(), memory)) {
      int fields = first.addRows(scanner, layout.newParsers()) ? width() : 0;
      first.columns().forEach(ColumnProfile::endInput);
      return IntStream.range(0, fields).mapToObj(scanner.fields()::bytes).toList();
    }
  }

  private Charset findCharset() {
    Charset known = layout.input().streamCharset();
    Utf8Tally check = new Utf8Tally();
    check.merge(first.encoding());
    check.merge(rest.encoding());
    if (known != null && !known.equals(StandardCharsets.UTF_8)) {
      return known;
    }
    if (check.isValid()) {
      return StandardCharsets.UTF_8;
    }
    if (known == null && check.looksWestern()) {
      return WesternText.CHARSET;
    }
    String reason =
        known == null && check.looksLatin()
            ? "is not valid UTF-8, and the file does not read as Western text; %s, such as %s"
                .formatted(
                    CsvInput.ENCODING_HINT,
                    "windows-1250 (Central Europe) or windows-1254 (Turkey)")
            : "is not valid UTF-8; " + CsvInput.ENCODING_HINT;
    throw new MalformedRow(check.firstInvalid(), reason);
  }
}
