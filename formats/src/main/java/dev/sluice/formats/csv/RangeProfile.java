package dev.sluice.formats.csv;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What the rows that start in a range of offsets hold. */
final class RangeProfile {
  private static final Pattern TOTAL = Pattern.compile("(?i) *(grand )?(totals?|sum):? *");

  private final CsvLayout layout;
  private final long start;
  private final List<ColumnProfile> columns;
  private final Utf8Tally encoding = new Utf8Tally();
  private long end;
  private long rows;
  private long blankRows;
  private boolean quotesRows;
  private boolean endsWithTotal;

  RangeProfile(CsvLayout layout, long start) {
    this.layout = layout;
    this.start = start;
    this.end = start;
    this.columns =
        Stream.generate(() -> new ColumnProfile(layout.options())).limit(layout.width()).toList();
  }

  /** Takes in the scanner's next rows; false if it had none. */
  boolean addRows(RowScanner scanner, FieldParsers parsers) {
    int count = layout.nextRows(scanner);
    scanner.checkEncoding(encoding);
    int width = columns.size();
    for (int c = 0; c < width; c++) {
      columns.get(c).add(scanner.fields(), c, count * width, width, parsers);
    }
    if (count > 0) {
      byte[] label = scanner.fields().head((count - 1) * width);
      endsWithTotal = TOTAL.matcher(new String(label, StandardCharsets.ISO_8859_1)).matches();
    }
    rows += count;
    end = scanner.offset();
    blankRows = scanner.blankRows();
    quotesRows = scanner.quotesRows();
    if (count == 0) {
      columns.forEach(ColumnProfile::endInput);
    }
    return count > 0;
  }

  /** Adds what a later range holds, but not its place. */
  void merge(RangeProfile other) {
    endsWithTotal = other.rows > 0 ? other.endsWithTotal : endsWithTotal;
    for (int c = 0; c < columns.size(); c++) {
      columns.get(c).merge(other.columns.get(c));
    }
    encoding.merge(other.encoding);
    rows += other.rows;
    blankRows += other.blankRows;
    quotesRows |= other.quotesRows;
  }

  long start() {
    return start;
  }

  /** Where the first row after the range starts. */
  long end() {
    return end;
  }

  long rows() {
    return rows;
  }

  long blankRows() {
    return blankRows;
  }

  /** Whether the last row is labelled as the sum of the others. */
  boolean endsWithTotal() {
    return endsWithTotal;
  }

  boolean quotesRows() {
    return quotesRows;
  }

  List<ColumnProfile> columns() {
    return columns;
  }

  Utf8Tally encoding() {
    return encoding;
  }
}
