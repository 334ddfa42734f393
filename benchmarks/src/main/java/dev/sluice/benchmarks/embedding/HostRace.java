package dev.sluice.benchmarks.embedding;

import dev.sluice.api.Sluice;
import dev.sluice.benchmarks.data.Suite;
import dev.sluice.benchmarks.race.Lap;
import dev.sluice.benchmarks.race.ListTable;
import dev.sluice.benchmarks.report.MarkdownTable;
import dev.sluice.benchmarks.report.Report;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.calcite.jdbc.CalciteConnection;

/**
 * One Calcite application, whose tables are lists of rows, with and without Sluice. Each run is
 * timed from the text to the last row, so it includes planning and the copying of rows.
 */
public final class HostRace {
  private static final List<Integer> QUERIES = List.of(3, 5, 10, 18);
  private static final String URL = "jdbc:calcite:lex=MYSQL_ANSI;conformance=LENIENT";

  /** Each side runs a query this often, or until it has spent {@link #BUDGET_MILLIS} on it. */
  private static final int RUNS = 10;

  private static final double BUDGET_MILLIS = 1500;

  private HostRace() {}

  public static void main(String[] arguments) throws IOException, SQLException {
    run(new Report(false));
  }

  public static void run(Report report) throws IOException, SQLException {
    Suite suite = new Suite("tpch", 0.1);
    List<String> queries = List.copyOf(suite.queries().values());
    MarkdownTable table =
        new MarkdownTable("TPC-H query", "Calcite alone, ms", "With Sluice, ms", "Times as fast");
    List<Double> gains = new ArrayList<>();
    try (Sluice sluice = Sluice.start(Map.of());
        Connection alone = DriverManager.getConnection(URL);
        Connection together = sluice.connect(URL, new Properties())) {
      addTables(suite, alone, together);
      for (int number : QUERIES) {
        Lap without = best(alone, queries.get(number - 1));
        Lap with = best(together, queries.get(number - 1));
        if (!Arrays.deepEquals(without.rows().toArray(), with.rows().toArray())) {
          throw new IllegalStateException("The rows of query " + number + " differ");
        }
        gains.add(without.millis() / with.millis());
        table.row(number, without.millis(), with.millis(), without.millis() / with.millis());
      }
    }
    table.row("Geometric mean", "", "", Report.geometricMean(gains));
    report.text("embedding", table);
  }

  private static void addTables(Suite suite, Connection... hosts) throws IOException, SQLException {
    try (Connection files = DriverManager.getConnection("jdbc:sluice:" + suite.folder())) {
      for (String name :
          List.of("region", "nation", "supplier", "customer", "orders", "lineitem")) {
        ListTable rows = ListTable.copy(files, name);
        for (Connection host : hosts) {
          host.unwrap(CalciteConnection.class).getRootSchema().add(name, rows);
        }
      }
    }
  }

  private static Lap best(Connection host, String sql) throws SQLException {
    Lap best = Lap.run(host, sql);
    double spent = best.millis();
    for (int run = 1; run < RUNS && (run < 2 || spent < BUDGET_MILLIS); run++) {
      Lap lap = Lap.run(host, sql);
      spent += lap.millis();
      best = lap.millis() < best.millis() ? lap : best;
    }
    return best;
  }
}
