package dev.sluice.formats.csv;

import dev.sluice.runtime.memory.Reservation;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The first rows of a file as one dialect cuts them, blank rows aside.
 *
 * @param broken whether a fault ended the sample
 * @param padded whether rows may be short
 */
record Sample(Dialect dialect, List<Row> rows, boolean broken, boolean padded) {
  private static final int MAX_ROWS = 200;
  private static final int MAX_BYTES = 256 * 1024;
  private static final int MAX_TITLE_ROWS = 30;

  private static final Set<String> MARKERS =
      Set.of(
          "NA", "N/A", "n/a", "n.a.", "#N/A", "<NA>", "NaT", "NULL", "null", "Null", "(null)",
          "None", "nil", "\\N", "-", "--", "?", ".", "..");

  /** What a field holds. */
  enum Kind {
    NULL,
    /** Text that often stands for a missing value, such as NA. */
    MARKER,
    TEXT,
    TRUTH,
    NUMBER,
    TIME
  }

  record Cell(String text, boolean quoted, Kind kind) {
    boolean isEmpty() {
      return text.isBlank();
    }

    boolean isTyped() {
      return kind == Kind.TRUTH || kind == Kind.NUMBER || kind == Kind.TIME;
    }
  }

  /** One row, from offset {@code start} to {@code end}. */
  record Row(long start, long end, List<Cell> cells, boolean afterBlank) {
    int width() {
      return cells.size();
    }

    /** Whether it has so many fields, and beyond them only empty ones. */
    boolean fits(int width) {
      return width() >= width && cells.stream().skip(width).allMatch(Cell::isEmpty);
    }

    int filled() {
      return (int) cells.stream().filter(cell -> !cell.isEmpty()).count();
    }

    boolean isComment() {
      return cells.get(0).text().startsWith("#");
    }
  }

  static Sample take(
      CsvInput input, CsvOptions options, Dialect dialect, long from, Reservation memory) {
    List<Row> rows = new ArrayList<>();
    FieldParsers parsers = new FieldParsers(options, true);
    try (RowScanner scanner = new RowScanner(input, dialect, from, Long.MAX_VALUE, memory)) {
      boolean afterBlank = false;
      while (rows.size() < MAX_ROWS && (rows.size() < 3 || scanner.offset() < from + MAX_BYTES)) {
        long start = scanner.offset();
        int count = scanner.nextRow();
        if (count == 0) {
          break;
        }
        boolean keepsBlank = !options.skipBlankRows() && count > 1;
        boolean blank = !keepsBlank && scanner.fields().areBlank(0, count, true);
        if (!blank) {
          List<Cell> cells = cells(scanner.fields(), count, options, parsers);
          rows.add(new Row(start, scanner.offset(), cells, afterBlank));
        }
        afterBlank = blank;
      }
      return new Sample(dialect, rows, false, options.nullPadding());
    } catch (MalformedRow e) {
      return new Sample(dialect, rows, true, options.nullPadding());
    }
  }

  /** The position of the table's first row: 0, unless a title clearly stands above a header. */
  int tableStart() {
    int width = commonWidth();
    for (int start = 1; width > 1 && start < Math.min(rows.size(), MAX_TITLE_ROWS); start++) {
      if (isHeader(rows.get(start), width) && areTitle(rows.subList(0, start), start, width)) {
        return start;
      }
    }
    return 0;
  }

  /** The width of a table that starts at a row, which alone may end with a delimiter. */
  int width(int start) {
    Row first = rows.get(start);
    int below = rows.stream().skip(start + 1).mapToInt(Row::width).min().orElse(first.width());
    return first.fits(below) && !padded ? below : first.width();
  }

  /** The share of rows from {@code start} on that are as wide as the table. */
  double agreement(int start) {
    int width = width(start);
    long agreeing = rows.stream().skip(start).filter(row -> row.fits(width)).count();
    return (double) agreeing / (rows.size() - start + (broken ? 1 : 0));
  }

  /** The commonest width; of two that are as common, the larger. */
  private int commonWidth() {
    return rows.stream()
        .collect(Collectors.groupingBy(Row::width, Collectors.counting()))
        .entrySet()
        .stream()
        .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
        .map(Map.Entry::getKey)
        .orElse(0);
  }

  private static boolean isHeader(Row row, int width) {
    return row.fits(width)
        && row.filled() >= Math.max(2, width - 1)
        && !row.isComment()
        && row.cells().stream().noneMatch(Cell::isTyped);
  }

  /** Taking rows for a title drops them, so it needs more than that they are short. */
  private boolean areTitle(List<Row> above, int start, int width) {
    boolean typedBelow = start + 1 < rows.size() && isTypedAt(start + 1);
    boolean setApart = rows.get(start).afterBlank();
    if (above.stream().allMatch(row -> row.width() != width && row.isComment())) {
      return true;
    }
    if (above.stream().allMatch(row -> row.width() < width || 2 * row.filled() <= width)) {
      boolean filledUp =
          width > 2 && above.stream().allMatch(r -> r.width() == width && r.filled() == 1);
      return typedBelow || setApart || filledUp;
    }
    // A title with delimiters in it may be as wide as the table.
    return typedBelow
        && (setApart || above.stream().allMatch(Row::isComment))
        && above.stream().noneMatch(row -> isHeader(row, width) && width > 2)
        && IntStream.range(0, start).noneMatch(r -> rows.get(r).width() == width && isTypedAt(r));
  }

  private boolean isTypedAt(int row) {
    return rows.get(row).cells().stream().anyMatch(Cell::isTyped);
  }

  private static List<Cell> cells(
      Fields fields, int count, CsvOptions options, FieldParsers parsers) {
    List<Cell> cells = new ArrayList<>();
    for (int field = 0; field < count; field++) {
      String text = fields.text(field, StandardCharsets.UTF_8);
      ColumnProfile profile = new ColumnProfile(options);
      profile.add(fields, field, field + 1, 1, parsers);
      cells.add(new Cell(text, fields.isQuoted(field), kind(text, profile)));
    }
    return cells;
  }

  private static Kind kind(String text, ColumnProfile profile) {
    if (!profile.isTyped()) {
      return !profile.hasValues() ? Kind.NULL : isMarker(text) ? Kind.MARKER : Kind.TEXT;
    }
    if (profile.fits(Spelling.BOOLEAN)) {
      return Kind.TRUTH;
    }
    return profile.timeKinds().isEmpty() ? Kind.NUMBER : Kind.TIME;
  }

  static boolean isMarker(String text) {
    return MARKERS.contains(text.strip());
  }
}
