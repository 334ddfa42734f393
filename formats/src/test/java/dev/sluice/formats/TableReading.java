package dev.sluice.formats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.formats.catalog.FileAccess;
import dev.sluice.formats.catalog.FolderCatalog;
import dev.sluice.formats.file.FileTable;
import dev.sluice.formats.output.FileOutput;
import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.table.PartReader;
import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Values;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Reads tables as Java objects, and fails a test that ends with memory held. */
public final class TableReading implements AfterEachCallback {
  public final MemoryPool pool = new MemoryPool(256 << 20);

  /** One of the files that pyarrow wrote. */
  public static Path fixture(String name) {
    Path inModule = Path.of("src/test/resources/pyarrow", name);
    return Files.exists(inModule) ? inModule : Path.of("formats").resolve(inModule);
  }

  public FileTable open(Path path) {
    return new FolderCatalog(null, pool, stale -> {}).open(path.toString(), FileAccess.LOCAL);
  }

  public static int indexOf(Table table, String column) {
    return table.fields().stream().map(Field::name).toList().indexOf(column);
  }

  public List<Object> column(Table table, String name) {
    return rows(table, indexOf(table, name)).stream().map(row -> row.get(0)).toList();
  }

  public List<List<Object>> allRows(Table table) {
    return rows(table, IntStream.range(0, table.fields().size()).toArray());
  }

  /** Bytes come as hexadecimal text, so that rows can be compared. */
  public List<List<Object>> rows(Table table, int... columns) {
    List<List<Object>> rows = new ArrayList<>();
    scan(
        table,
        columns,
        batch -> {
          for (int row = 0; row < batch.rows(); row++) {
            rows.add(row(batch, row));
          }
        });
    return rows;
  }

  /** Also checks that a reader frees its own buffers, however it ends. */
  public void scan(Table table, int[] columns, Consumer<Batch> consumer) {
    try (Reservation memory = pool.reserve("test")) {
      for (int part = 0; part < table.partCount(); part++) {
        long rows = 0;
        try (PartReader reader = table.open(part, columns, memory)) {
          for (Batch batch = reader.next(); batch != null; batch = reader.next()) {
            consumer.accept(batch);
            rows += batch.rows();
          }
        } finally {
          assertThat(memory.bytes()).isZero();
        }
        assertThat(rows).isEqualTo(table.rowCount(part));
      }
    }
  }

  /** Writes the named table's rows as COPY would. */
  public void copy(Table table, Path to, Map<String, String> options) {
    try (FileOutput out = FileOutput.create(to, table.fields(), options, pool)) {
      scan(table, IntStream.range(0, table.fields().size()).toArray(), out::write);
      out.commit();
    }
  }

  @Override
  public void afterEach(ExtensionContext context) {
    assertThat(pool.reservedBytes()).isZero();
    pool.close();
  }

  private static List<Object> row(Batch batch, int row) {
    List<Object> values = new ArrayList<>();
    for (int c = 0; c < batch.width(); c++) {
      Object value = Values.get(batch.column(c), row);
      if (value == null && batch.column(c).get(row) != 0) {
        throw new AssertionError("The word of a NULL is not 0");
      }
      values.add(value instanceof byte[] bytes ? HexFormat.of().formatHex(bytes) : value);
    }
    return values;
  }
}
