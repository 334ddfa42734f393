package dev.sluice.cli.output;

import dev.sluice.formats.csv.CsvWriter;
import dev.sluice.formats.file.BatchWriter;
import dev.sluice.runtime.vector.Field;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;

/** How rows are written. */
public enum Format {
  TABLE,
  CSV,
  JSON,
  /** CSV that Excel opens rightly, and in which no text is a formula. */
  SPREADSHEET;

  /** A writer of rows. CSV is exact, except that no control character goes to a terminal. */
  public BatchWriter open(OutputStream out, List<Field> columns, boolean terminal)
      throws IOException {
    return switch (this) {
      case TABLE -> new TableWriter(out, columns);
      case JSON -> new JsonWriter(out, columns);
      case CSV, SPREADSHEET ->
          new CsvWriter(terminal ? printable(out) : out, columns, ',', true, this == SPREADSHEET);
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Escapes a line at a time, so that no character is cut in two. */
  private static OutputStream printable(OutputStream out) {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    return new OutputStream() {
      @Override
      public void write(int b) throws IOException {
        line.write(b);
        if (b == '\n') {
          String text = line.toString(StandardCharsets.UTF_8).replace("\r\n", "\n");
          out.write(Printable.lines(text).getBytes(StandardCharsets.UTF_8));
          line.reset();
        }
      }
    };
  }
}
