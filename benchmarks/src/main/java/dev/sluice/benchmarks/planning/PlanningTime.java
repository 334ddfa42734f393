package dev.sluice.benchmarks.planning;

import dev.sluice.benchmarks.race.Lap;
import dev.sluice.benchmarks.report.MarkdownTable;
import dev.sluice.benchmarks.report.Report;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The time from SQL text to a plan, for joins of several sizes and shapes, once the JVM and the
 * statistics are warm. Every run has a text of its own, so that no plan comes from the cache.
 */
public final class PlanningTime {
  private static final int TABLES = 100;
  private static final int WARM_UPS = 15;
  private static final int RUNS = 9;

  private PlanningTime() {}

  public static void run(Report report) throws SQLException, IOException {
    Map<String, String> queries = new LinkedHashMap<>();
    queries.put("1 table", join(1, table -> 0));
    queries.put("3 tables", join(3, table -> table - 1));
    queries.put("8 tables, star", join(8, table -> 0));
    queries.put("17 tables, chain", join(17, table -> table - 1));
    queries.put("17 tables, snowflake", join(17, table -> (table - 1) / 4));
    queries.put("17 tables, star", join(17, table -> 0));
    queries.put("64 tables, chain", join(64, table -> table - 1));
    queries.put("64 tables, star", join(64, table -> 0));
    queries.put("100 tables, snowflake", join(TABLES, table -> (table - 1) / 4));

    MarkdownTable table = new MarkdownTable("Query, with two filters a table", "Median ms");
    try (Connection connection = DriverManager.getConnection("jdbc:sluice:")) {
      createTables(connection);
      for (String sql : queries.values()) {
        times(connection, "/* warm-up */ " + sql, WARM_UPS);
      }
      for (Map.Entry<String, String> query : queries.entrySet()) {
        table.row(query.getKey(), times(connection, query.getValue(), RUNS)[RUNS / 2]);
      }
    }
    report.text("planning", table);
  }

  private static void createTables(Connection connection) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      for (int i = 0; i < TABLES; i++) {
        statement.execute(
            """
            CREATE TABLE t%d AS SELECT n AS id, n %% 10 AS kind, 'name ' || n AS name,
              n * 7 %% 500 AS k0, n * 11 %% 500 AS k1, n * 13 %% 500 AS k2, n * 17 %% 500 AS k3
            FROM generate_series(1, %d) AS s (n)"""
                .formatted(i, 500 + 37 * i));
      }
    }
  }

  /** A query in which each table but the first is joined to the one that {@code parent} gives. */
  private static String join(int tables, IntUnaryOperator parent) {
    List<String> conditions = new ArrayList<>();
    for (int i = 0; i < tables; i++) {
      conditions.add("t%d.kind < %d AND t%d.name LIKE 'name %%'".formatted(i, 4 + i % 6, i));
      if (i > 0) {
        conditions.add("t%d.id = t%d.k%d".formatted(i, parent.applyAsInt(i), i % 4));
      }
    }
    return "SELECT t0.kind, count(*) FROM %s WHERE %s GROUP BY t0.kind"
        .formatted(
            IntStream.range(0, tables).mapToObj(i -> "t" + i).collect(Collectors.joining(", ")),
            String.join(" AND ", conditions));
  }

  /** Milliseconds, in ascending order. */
  private static double[] times(Connection connection, String sql, int runs) throws SQLException {
    double[] millis = new double[runs];
    for (int run = 0; run < runs; run++) {
      millis[run] = Lap.run(connection, "EXPLAIN /* " + run + " */ " + sql).millis();
    }
    Arrays.sort(millis);
    return millis;
  }
}
