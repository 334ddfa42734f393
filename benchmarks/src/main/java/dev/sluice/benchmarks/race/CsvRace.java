package dev.sluice.benchmarks.race;

import dev.sluice.benchmarks.report.MarkdownTable;
import dev.sluice.benchmarks.report.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads and aggregates a CSV file of about 500 MB beside DuckDB. Every run has a new connection, so
 * nothing is cached and the types are inferred again.
 */
public final class CsvRace {
  private static final int RUNS = 3;

  private static final String ROWS =
      """
      SELECT i AS id, hash(i, 1) % 200000 AS product, 1 + hash(i, 2) % 50 AS quantity,
        (hash(i, 3) % 10000000 / 100)::DECIMAL(9, 2) AS price,
        (hash(i, 4) % 11 / 100)::DECIMAL(3, 2) AS discount,
        DATE '2015-01-01' + (hash(i, 5) % 3000)::INTEGER AS ordered,
        TIMESTAMP '2015-01-01' + to_seconds((hash(i, 6) % 260000000)::INTEGER) AS shipped,
        ['air', 'rail', 'road', 'sea', 'post'][1 + (hash(i, 7) % 5)::INTEGER] AS carrier,
        ['leave at the door', 'ring twice, then wait', 'handle with care'][1 + i % 3]
          || ' ' || left(md5(i::VARCHAR), (hash(i, 8) % 32)::INTEGER) AS remark
      FROM range(5000000) AS t(i)
      """;

  private static final String QUERY =
      """
      SELECT carrier, count(*), sum(quantity), sum(price * (1 - discount)) FROM '%s'
      WHERE ordered >= DATE '2016-01-01' GROUP BY carrier
      """;

  private CsvRace() {}

  public static void run(Report report) throws IOException, SQLException {
    Path file = file();
    List<Double> ours = new ArrayList<>();
    List<Double> theirs = new ArrayList<>();
    for (int run = 0; run < RUNS; run++) {
      Lap sluice = lap("jdbc:sluice:", file);
      Lap duckDb = lap("jdbc:duckdb:", file);
      if (!sluice.agreesWith(duckDb)) {
        throw new IllegalStateException("The engines disagree on " + file);
      }
      ours.add(sluice.millis());
      theirs.add(duckDb.millis());
    }
    MarkdownTable table =
        new MarkdownTable(
            Files.size(file) / 1_000_000 + " MB", "Sluice, ms", "DuckDB, ms", "Ratio");
    table.row("First run", ours.get(0), theirs.get(0), ours.get(0) / theirs.get(0));
    double median = Report.median(ours);
    table.row("Median of " + RUNS, median, Report.median(theirs), median / Report.median(theirs));
    report.text("csv", table);
  }

  private static Lap lap(String url, Path file) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url)) {
      return Lap.run(connection, QUERY.formatted(file));
    }
  }

  private static Path file() throws IOException, SQLException {
    Path folder = Files.createDirectories(Path.of("benchmarks", "target", "data"));
    Path file = folder.resolve("orders-%08x.csv".formatted(ROWS.hashCode())).toAbsolutePath();
    if (!Files.exists(file)) {
      Path partial = Files.createTempFile(folder, "partial", ".csv");
      try (Connection db = DriverManager.getConnection("jdbc:duckdb:");
          Statement statement = db.createStatement()) {
        statement.execute("COPY (" + ROWS + ") TO '" + partial + "'");
      }
      Files.move(partial, file);
    }
    return file;
  }
}
