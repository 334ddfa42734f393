package dev.sluice.benchmarks.race;

import dev.sluice.benchmarks.data.Suite;
import dev.sluice.benchmarks.report.Charts;
import dev.sluice.benchmarks.report.MarkdownTable;
import dev.sluice.benchmarks.report.Report;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Sluice and DuckDB in turns, so that both meet the same noise. Every answer is compared. */
public final class DuckDbRace {
  private static final int WARM_UP_PASSES = 2;
  private static final int RUNS = 5;

  /** Milliseconds for each engine. */
  private record Times(double sluice, double duckDb) {}

  private final Connection sluice;
  private final Connection duckDb;

  private DuckDbRace(Connection sluice, Connection duckDb) {
    this.sluice = sluice;
    this.duckDb = duckDb;
  }

  public static void run(Report report) throws IOException, SQLException {
    Map<String, Double> ratios = new LinkedHashMap<>();
    MarkdownTable summary =
        new MarkdownTable("Suite", "Geometric mean", "Worst query", "Cold pass");
    // TPC-H goes first, so that its cold pass meets a cold JVM too.
    for (String name : List.of("tpch", "skew", "hubs")) {
      Suite suite = new Suite(name, 1);
      try (Connection sluice = DriverManager.getConnection("jdbc:sluice:" + suite.folder());
          Connection duckDb = DriverManager.getConnection("jdbc:duckdb:")) {
        new DuckDbRace(sluice, duckDb).race(suite, report, summary, ratios);
      }
    }
    report.text("race summary", summary);
    report.picture(
        "race",
        Charts.ratios("Time of Sluice / time of DuckDB (shorter than 1 is faster)", ratios));
  }

  private void race(Suite suite, Report report, MarkdownTable summary, Map<String, Double> all)
      throws IOException, SQLException {
    execute("SET integer_division = true");
    load(suite, "CREATE VIEW %1$s AS FROM '%2$s'");
    Times cold = pass(suite);
    load(suite, "DROP VIEW %1$s; CREATE TABLE %1$s AS FROM '%2$s'");
    for (int i = 0; i < WARM_UP_PASSES; i++) {
      pass(suite);
    }
    MarkdownTable table = new MarkdownTable("Query", "Sluice, ms", "DuckDB, ms", "Ratio");
    List<Double> ratios = new ArrayList<>();
    for (Map.Entry<String, String> query : suite.queries().entrySet()) {
      Times times = time(query, RUNS);
      double ratio = times.sluice() / times.duckDb();
      table.row(query.getKey(), times.sluice(), times.duckDb(), ratio);
      ratios.add(ratio);
      all.put(suite.name() + " " + query.getKey(), ratio);
    }
    report.text("race " + suite.name(), table);
    summary.row(
        suite.name(),
        Report.geometricMean(ratios),
        Collections.max(ratios),
        cold.sluice() / cold.duckDb());
  }

  private Times pass(Suite suite) throws SQLException {
    Times total = new Times(0, 0);
    for (Map.Entry<String, String> query : suite.queries().entrySet()) {
      Times times = time(query, 1);
      total = new Times(total.sluice() + times.sluice(), total.duckDb() + times.duckDb());
    }
    return total;
  }

  private Times time(Map.Entry<String, String> query, int runs) throws SQLException {
    List<Double> ours = new ArrayList<>();
    List<Double> theirs = new ArrayList<>();
    for (int run = 0; run < runs; run++) {
      Lap a = Lap.run(sluice, query.getValue());
      Lap b = Lap.run(duckDb, query.getValue());
      if (!a.agreesWith(b)) {
        throw new IllegalStateException("The engines disagree on " + query.getKey());
      }
      ours.add(a.millis());
      theirs.add(b.millis());
    }
    return new Times(Report.median(ours), Report.median(theirs));
  }

  private void load(Suite suite, String pattern) throws IOException, SQLException {
    for (Map.Entry<String, Path> table : suite.tables().entrySet()) {
      execute(pattern.formatted(table.getKey(), table.getValue()));
    }
  }

  private void execute(String sql) throws SQLException {
    try (Statement statement = duckDb.createStatement()) {
      statement.execute(sql);
    }
  }
}
