package dev.sluice.formats.csv;

import dev.sluice.formats.file.BatchWriter;
import dev.sluice.runtime.expr.cast.ValueText;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Text;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Writes rows as UTF-8 CSV. NULL is an empty field and the empty text is {@code ""}, so the plain
 * form loses nothing.
 *
 * <p>The spreadsheet form gives that up to open rightly in Excel: it has a byte-order mark and CRLF
 * line ends, an apostrophe before text that would be run as a formula, and {@code ="007"} for
 * digits that would be mangled as a number.
 */
public final class CsvWriter implements BatchWriter {
  private static final byte[] BYTE_ORDER_MARK = {(byte) 0xEF, (byte) 0xBB, (byte) 0xBF};
  private static final int FLUSH_BYTES = 1 << 16;
  private static final Pattern FORMULA =
      Pattern.compile("[\\t\\r\\n]|\\s*[-=+@\\uFF1D\\uFF0B\\uFF0D\\uFF20]");
  private static final Pattern FRAGILE_DIGITS = Pattern.compile("0\\d{1,254}|\\d{12,255}");

  private final OutputStream out;
  private final char delimiter;
  private final boolean spreadsheet;
  private byte[] pending = new byte[2 * FLUSH_BYTES];
  private int size;

  /**
   * @param delimiter an ASCII character other than a quote or a line end
   */
  public CsvWriter(
      OutputStream out, List<Field> fields, char delimiter, boolean header, boolean spreadsheet) {
    if (delimiter >= 0x80 || "\0\"\r\n".indexOf(delimiter) >= 0) {
      throw CsvOptions.invalid("The delimiter must be ASCII, and neither a quote nor a line end");
    }
    this.out = out;
    this.delimiter = delimiter;
    this.spreadsheet = spreadsheet;
    if (spreadsheet) {
      put(BYTE_ORDER_MARK);
    }
    for (int c = 0; header && c < fields.size(); c++) {
      putText(fields.get(c).name().getBytes(StandardCharsets.UTF_8));
      endField(c, fields.size());
    }
  }

  @Override
  public void write(Batch batch) throws IOException {
    for (int row = 0; row < batch.rows(); row++) {
      for (int c = 0; c < batch.width(); c++) {
        Vector column = batch.column(c);
        if (!column.isNull(row)) {
          putValue(column.type(), column.get(row));
        }
        endField(c, batch.width());
      }
      if (size >= FLUSH_BYTES) {
        drain();
      }
    }
    drain();
  }

  @Override
  public void finish() throws IOException {
    drain();
    out.flush();
  }

  private void putValue(Type type, long word) {
    if (type.kind() == Type.Kind.VARCHAR) {
      putText(Text.toBytes(word));
    } else {
      String text = type.isInteger() ? Long.toString(word) : ValueText.of(type, word);
      putField(text.getBytes(StandardCharsets.UTF_8));
    }
  }

  private void putText(byte[] bytes) {
    String text = spreadsheet ? new String(bytes, StandardCharsets.UTF_8) : "";
    if (spreadsheet && FORMULA.matcher(text).lookingAt()) {
      putField(("'" + text).getBytes(StandardCharsets.UTF_8));
    } else if (spreadsheet && FRAGILE_DIGITS.matcher(text).matches()) {
      putField(("=\"" + text + "\"").getBytes(StandardCharsets.UTF_8));
    } else {
      putField(bytes);
    }
  }

  private void putField(byte[] bytes) {
    if (!needsQuotes(bytes)) {
      put(bytes);
      return;
    }
    put('"');
    for (byte b : bytes) {
      put(b);
      if (b == '"') {
        put(b);
      }
    }
    put('"');
  }

  /** Also quotes what a reader that detects the dialect could take for a delimiter or padding. */
  private boolean needsQuotes(byte[] bytes) {
    if (bytes.length == 0 || bytes[0] == ' ' || bytes[0] == '#' || bytes[0] == BYTE_ORDER_MARK[0]) {
      return true;
    }
    for (byte b : bytes) {
      if (b == delimiter || (b >= 0 && b < ' ') || b == '"' || b == ',' || b == ';' || b == '|') {
        return true;
      }
    }
    return bytes[bytes.length - 1] == ' ';
  }

  private void endField(int column, int width) {
    if (column + 1 < width) {
      put(delimiter);
      return;
    }
    if (spreadsheet) {
      put('\r');
    }
    put('\n');
  }

  private void put(int b) {
    makeRoom(1);
    pending[size++] = (byte) b;
  }

  private void put(byte[] bytes) {
    makeRoom(bytes.length);
    System.arraycopy(bytes, 0, pending, size, bytes.length);
    size += bytes.length;
  }

  private void makeRoom(int bytes) {
    if (pending.length - size < bytes) {
      pending = Arrays.copyOf(pending, Math.addExact(size + size / 2, bytes));
    }
  }

  private void drain() throws IOException {
    out.write(pending, 0, size);
    size = 0;
  }
}
