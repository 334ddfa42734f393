package dev.sluice.sqltests;

import io.trino.tpch.TpchColumn;
import io.trino.tpch.TpchEntity;
import io.trino.tpch.TpchTable;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The 22 queries derived from TPC-H give DuckDB's rows, on data from Trino's generator. */
class TpchTest {
  private static final double SCALE = 0.01;

  @TempDir static Path text;
  @TempDir static Path folder;
  private static DuckDb duckDb;
  private static TestDatabase sluice;

  @BeforeAll
  static void generate() throws Exception {
    duckDb = new DuckDb();
    for (TpchTable<?> table : TpchTable.getTables()) {
      load(table);
    }
    duckDb.export(folder);
    sluice = new TestDatabase(folder, "threads=4");
  }

  @AfterAll
  static void close() throws SQLException {
    duckDb.close();
    sluice.close();
  }

  static IntStream numbers() {
    return IntStream.rangeClosed(1, 22);
  }

  @ParameterizedTest(name = "q{0}")
  @MethodSource("numbers")
  void agreesWithDuckDb(int number) throws Exception {
    try (InputStream in = TpchTable.class.getResourceAsStream("queries/q" + number + ".sql")) {
      String sql =
          new String(in.readAllBytes(), StandardCharsets.UTF_8)
              .replaceFirst("(?s)CREATE OR REPLACE VIEW (\\w+) AS(.*?);", "WITH $1 AS ($2)")
              .replaceAll("date\\(('[^']*')\\)", "DATE $1");
      duckDb.assertSameRows(sluice, sql);
    }
  }

  private static <E extends TpchEntity> void load(TpchTable<E> table) throws Exception {
    List<String> lines = new ArrayList<>();
    for (E row : table.createGenerator(SCALE, 1, 1)) {
      lines.add(row.toLine().replaceFirst("\\|$", ""));
    }
    Path file = Files.write(text.resolve(table.getTableName()), lines);
    String columns =
        table.getColumns().stream()
            .map(column -> column.getColumnName() + " " + typeOf(column))
            .collect(Collectors.joining(", "));
    duckDb.execute(
        "CREATE TABLE %s (%s)".formatted(table.getTableName(), columns),
        "COPY %s FROM '%s' (FORMAT csv, DELIMITER '|', HEADER false)"
            .formatted(table.getTableName(), file));
  }

  private static String typeOf(TpchColumn<?> column) {
    return switch (column.getType().getBase()) {
      case IDENTIFIER -> "BIGINT";
      case DOUBLE -> "DECIMAL(15, 2)";
      default -> column.getType().getBase().name();
    };
  }
}
