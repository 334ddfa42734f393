package dev.sluice.formats.csv;

import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.Source;
import dev.sluice.runtime.vector.Type;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The first pass over a file, which finds its rows, its encoding, and its columns' types. */
final class CsvAnalysis {
  private static final Charset WESTERN = Charset.forName("windows-1252");

  private final CsvLayout layout;
  private final Reservation memory;
  private final RangeProfile first;
  private final RangeProfile rest;

  /** The fields of the first row, whose encoding is not known until all rows have been seen. */
  private final List<byte[]> firstFields = new ArrayList<>();

  private CsvAnalysis(CsvLayout layout, Reservation memory) {
    this.layout = layout;
    this.memory = memory;
    this.first = new RangeProfile(layout, layout.firstRow());
    this.rest = new RangeProfile(layout, layout.secondRow());
  }

  /** Reads the whole file, in ranges of about {@code rangeBytes}. */
  static CsvTable open(
      String name,
      CsvInput input,
      CsvOptions options,
      long rangeBytes,
      Reservation memory,
      Consumer<Source> workers) {
    try {
      CsvLayout layout = new Sniffer(input, options, memory).sniff();
      if (layout.width() == 0) {
        throw input.file().damaged("it is empty, so it has no columns", null);
      }
      List<RangeProfile> ranges = new FileProfiler(layout, rangeBytes, memory).run(workers);
      return new CsvAnalysis(layout, memory).conclude(name, ranges);
    } catch (MalformedRow fault) {
      throw input.report(fault);
    }
  }

  private CsvTable conclude(String name, List<RangeProfile> ranges) {
    readFirstRow();
    ranges.forEach(rest::merge);
    Charset charset = charset();
    List<String> cells = firstFields.stream().map(bytes -> new String(bytes, charset)).toList();
    Boolean stated = layout.options().header();
    boolean header = !cells.isEmpty() && (stated != null ? stated : looksLikeHeader(cells));
    List<CsvTable.Part> parts = new ArrayList<>();
    for (RangeProfile range : ranges) {
      parts.add(new CsvTable.Part(range.start(), range.end(), range.rows()));
    }
    if (!header) {
      rest.merge(first);
      CsvTable.Part head = parts.get(0);
      parts.set(0, new CsvTable.Part(first.start(), head.end(), head.rows() + first.rows()));
    }
    List<CsvColumn> columns = columns(header ? cells : Collections.nCopies(layout.width(), ""));
    return new CsvTable(name, layout, charset, columns, parts, describe(charset, header));
  }

  private void readFirstRow() {
    try (RowScanner scanner = layout.scanner(layout.firstRow(), layout.secondRow(), memory)) {
      if (first.addRows(scanner, layout.newParsers())) {
        for (int field = 0; field < layout.width(); field++) {
          firstFields.add(scanner.fields().bytes(field));
        }
      }
    }
  }

  /** Where names are given, a first row of text is data unless it differs from the rest. */
  private boolean looksLikeHeader(List<String> cells) {
    List<String> names = layout.options().names();
    boolean anyTyped = rest.columns().stream().anyMatch(ColumnProfile::isTyped);
    if (!names.isEmpty() && !anyTyped && rest.rows() > 0) {
      return String.join(",", cells).equalsIgnoreCase(String.join(",", names));
    }
    return Header.isPresent(cells, first, rest);
  }

  private Charset charset() {
    Charset known = layout.input().streamCharset();
    Utf8Check check = new Utf8Check();
    check.merge(first.encoding());
    check.merge(rest.encoding());
    if (known != null && !known.equals(StandardCharsets.UTF_8)) {
      return known;
    }
    if (check.isValid()) {
      return StandardCharsets.UTF_8;
    }
    if (known == null && check.looksWestern()) {
      return WESTERN;
    }
    throw new MalformedRow(check.firstInvalid(), "is not valid UTF-8; " + CsvInput.ENCODING_HINT);
  }

  private List<CsvColumn> columns(List<String> cells) {
    List<String> stated = layout.options().names();
    List<ColumnProfile> profiles = rest.columns();
    int width = cells.size();
    // A delimiter at the end of every line does not start another column.
    while (width > Math.max(1, stated.size())
        && cells.get(width - 1).isBlank()
        && !profiles.get(width - 1).hasValues()
        && !Objects.equals(layout.options().header(), false)) {
      width--;
    }
    if (!stated.isEmpty() && stated.size() != width) {
      throw CsvOptions.invalid(
          "The CSV option names has %d names for the %d columns of %s"
              .formatted(stated.size(), width, layout.input().file().path()));
    }
    List<String> names = Header.names(stated.isEmpty() ? cells.subList(0, width) : stated);
    @Nullable Type[] types = layout.options().types().of(names);
    if (layout.options().allText()) {
      Arrays.setAll(types, c -> Objects.requireNonNullElse(types[c], Type.VARCHAR));
    }
    TypeChooser chooser = new TypeChooser(layout, profiles);
    return IntStream.range(0, width)
        .mapToObj(c -> chooser.choose(names.get(c), profiles.get(c), types[c]))
        .toList();
  }

  private String describe(Charset charset, boolean header) {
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
      facts.add("starts on line " + layout.input().lineOf(layout.firstRow()));
    }
    if (rest.blankRows() > 0) {
      facts.add("blank rows skipped: " + rest.blankRows());
    }
    return facts.toString();
  }
}
