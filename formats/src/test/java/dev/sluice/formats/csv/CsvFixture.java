package dev.sluice.formats.csv;

import dev.sluice.formats.TableReading;
import dev.sluice.formats.file.FileTable;
import dev.sluice.formats.file.FileVersion;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.statistics.CallingThread;
import dev.sluice.runtime.table.Table;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** What the CSV tests share: they write a file, open it, and look at the table. */
abstract class CsvFixture {
  @RegisterExtension final TableReading reading = new TableReading();
  @TempDir Path folder;

  /** Options come as name, value, name, value. */
  FileTable open(String text, String... options) {
    return open(text.getBytes(StandardCharsets.UTF_8), options);
  }

  FileTable open(byte[] bytes, String... options) {
    Map<String, String> named = new HashMap<>();
    for (int i = 0; i < options.length; i += 2) {
      named.put(options[i], options[i + 1]);
    }
    FileVersion file = write(bytes);
    return new CsvFiles(named, reading.pool)
        .open(List.of(file), any -> "t", CallingThread::run)
        .get(file);
  }

  /** Opens a file in tiny ranges, so that nearly every byte is next to a boundary. */
  FileTable openInRanges(byte[] bytes, int rangeBytes) {
    try (Reservation memory = reading.pool.reserve("test")) {
      CsvInput input = new CsvInput(write(bytes), null);
      CsvOptions options = CsvOptions.parse(Map.of());
      List<CsvAnalysis> file =
          List.of(CsvAnalysis.of(input, options, rangeBytes, memory, CallingThread::run));
      return CsvFiles.tables(file, new Headers(file, options), any -> "t").get(input.file());
    }
  }

  /** The table in one line, as in {@code id BIGINT, name VARCHAR: [[1, a], [2, null]]}. */
  String show(Table table) {
    return table.fields().stream()
            .map(field -> field.name() + " " + field.type())
            .collect(Collectors.joining(", "))
        + ": "
        + reading.allRows(table);
  }

  String read(String text, String... options) {
    return show(open(text, options));
  }

  private FileVersion write(byte[] bytes) {
    try {
      return FileVersion.of(Files.write(folder.resolve("data.csv"), bytes));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
