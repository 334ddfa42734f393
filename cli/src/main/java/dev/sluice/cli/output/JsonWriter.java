package dev.sluice.cli.output;

import dev.sluice.formats.file.BatchWriter;
import dev.sluice.runtime.expr.cast.ValueText;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Values;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An array with an object for each row, one to a line. */
final class JsonWriter implements BatchWriter {
  private static final int PIECE = 1 << 16;

  private final OutputStream out;
  private final List<String> keys = new ArrayList<>();
  private boolean empty = true;

  JsonWriter(OutputStream out, List<Field> columns) {
    this.out = out;
    // A reader keeps only one of two equal keys, so a repeated name gets a number.
    Set<String> names = columns.stream().map(Field::name).collect(Collectors.toSet());
    Set<String> taken = new HashSet<>();
    for (Field column : columns) {
      String key = column.name();
      for (int n = 2; taken.contains(key) || (n > 2 && names.contains(key)); n++) {
        key = column.name() + "_" + n;
      }
      taken.add(key);
      keys.add(Printable.quoted(key));
    }
  }

  @Override
  public void write(Batch batch) throws IOException {
    for (int row = 0; row < batch.rows(); row++) {
      StringBuilder text = new StringBuilder(empty ? "[\n{" : ",\n{");
      for (int c = 0; c < keys.size(); c++) {
        text.append(c == 0 ? "" : ",").append(keys.get(c)).append(':');
        append(Values.get(batch.column(c), row), text);
      }
      flush(text.append('}'));
      empty = false;
    }
  }

  @Override
  public void finish() throws IOException {
    out.write((empty ? "[]\n" : "\n]\n").getBytes(StandardCharsets.UTF_8));
  }

  /** JSON has no NaN or infinity, so those are strings, like every type that it lacks. */
  private void append(@Nullable Object value, StringBuilder text) throws IOException {
    String spelt = value == null ? "null" : ValueText.of(value);
    if (value == null
        || value instanceof Boolean
        || (value instanceof Number number && Double.isFinite(number.doubleValue()))) {
      text.append(spelt);
      return;
    }
    text.append('"');
    // Escapes make a text up to six times as long, so a long one goes out in pieces.
    for (int from = 0; from < spelt.length(); ) {
      int to = Math.min(spelt.length(), from + PIECE);
      to += to < spelt.length() && Character.isLowSurrogate(spelt.charAt(to)) ? 1 : 0;
      String quoted = Printable.quoted(spelt.substring(from, to));
      text.append(quoted, 1, quoted.length() - 1);
      if (text.length() >= PIECE) {
        flush(text);
      }
      from = to;
    }
    text.append('"');
  }

  private void flush(StringBuilder text) throws IOException {
    out.write(text.toString().getBytes(StandardCharsets.UTF_8));
    text.setLength(0);
  }
}
