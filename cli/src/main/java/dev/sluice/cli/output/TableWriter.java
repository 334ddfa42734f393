package dev.sluice.cli.output;

import dev.sluice.adapter.client.JdbcType;
import dev.sluice.formats.file.BatchWriter;
import dev.sluice.runtime.expr.cast.ValueText;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Values;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/**
 * An aligned table. It holds back a block of rows to learn their widths; if a later block needs
 * more room, the heading is written again.
 */
final class TableWriter implements BatchWriter {
  private static final int BLOCK_ROWS = 2000;
  private static final int BLOCK_CHARACTERS = 1 << 22;

  /** A longer value sticks out of its column, so that it does not pad every other row. */
  private static final int MAX_WIDTH = 400;

  private final OutputStream out;
  private final String[] heading;
  private final boolean[] alignRight;
  private final int[] widths;
  private final List<String[]> lines = new ArrayList<>();
  private long characters;
  private boolean needsHeading = true;

  TableWriter(OutputStream out, List<Field> columns) {
    this.out = out;
    this.heading =
        columns.stream().map(column -> Printable.of(column.name())).toArray(String[]::new);
    this.alignRight = new boolean[heading.length];
    this.widths = new int[heading.length];
    for (int c = 0; c < heading.length; c++) {
      alignRight[c] = JdbcType.of(columns.get(c).type()).isNumber();
      widen(c, heading[c]);
    }
  }

  @Override
  public void write(Batch batch) throws IOException {
    for (int row = 0; row < batch.rows(); row++) {
      String[] values = new String[heading.length];
      for (int c = 0; c < heading.length; c++) {
        Object value = Values.get(batch.column(c), row);
        values[c] = value == null ? "NULL" : ValueText.of(value);
      }
      add(values);
    }
  }

  @Override
  public void finish() throws IOException {
    writeBlock();
    print(rule());
  }

  /**
   * A value with several lines makes its row taller. A block ends within a row only if that is
   * huge.
   */
  private void add(String[] values) throws IOException {
    int[] taken = new int[values.length];
    for (boolean more = true; more; ) {
      more = false;
      String[] cells = new String[values.length];
      for (int c = 0; c < cells.length; c++) {
        int lineEnd = values[c].indexOf('\n', taken[c]);
        int end = lineEnd < 0 ? values[c].length() : lineEnd;
        cells[c] = Printable.of(values[c].substring(taken[c], end));
        taken[c] = lineEnd < 0 ? end : end + 1;
        more |= lineEnd >= 0;
        characters += cells[c].length();
        widen(c, cells[c]);
      }
      lines.add(cells);
      if (lines.size() >= (more ? 10 * BLOCK_ROWS : BLOCK_ROWS) || characters >= BLOCK_CHARACTERS) {
        writeBlock();
      }
    }
  }

  private void widen(int column, String text) {
    int width = Math.min(Printable.width(text), MAX_WIDTH);
    if (width > widths[column]) {
      widths[column] = width;
      needsHeading = true;
    }
  }

  private void writeBlock() throws IOException {
    if (needsHeading) {
      print(rule() + line(heading) + rule());
    }
    for (String[] cells : lines) {
      print(line(cells));
    }
    lines.clear();
    characters = 0;
    needsHeading = false;
  }

  private String rule() {
    return Arrays.stream(widths)
        .mapToObj(width -> "-".repeat(width + 2))
        .collect(Collectors.joining("+", "+", "+\n"));
  }

  private String line(String[] cells) {
    StringBuilder line = new StringBuilder("|");
    for (int c = 0; c < cells.length; c++) {
      String padding = " ".repeat(Math.max(0, widths[c] - Printable.width(cells[c])));
      line.append(' ')
          .append(alignRight[c] ? padding : cells[c])
          .append(alignRight[c] ? cells[c] : padding)
          .append(" |");
    }
    return line.append('\n').toString();
  }

  private void print(String text) throws IOException {
    out.write(text.getBytes(StandardCharsets.UTF_8));
  }
}
