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
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What ten times the size costs, for the shapes of SQL that tools and templates write: the time
 * from text to last row, which should grow no more than 15 times. Every run has a text of its own,
 * so that no plan comes from the cache.
 */
public final class Growth {
  private static final int WARM_UPS = 3;
  private static final int RUNS = 5;
  private static final int WIDE_COLUMNS = 1000;

  /** A query for each size, which counts what the name says. */
  private record Shape(String name, int size, IntFunction<String> sql) {}

  private static final List<Shape> SHAPES =
      List.of(
          new Shape(
              "Rows under a running `count(DISTINCT)`",
              50_000,
              n -> running("count(DISTINCT s)", n)),
          new Shape("Rows under a running `mode`", 50_000, n -> running("mode(g)", n)),
          new Shape(
              "Pairs in an IN list",
              500,
              n ->
                  "SELECT count(*) FROM facts WHERE (g, v) IN (%s)"
                      .formatted(
                          list(n, ", ", i -> "(%d, %d)".formatted(i % 1000, i * 31 % 9973)))),
          new Shape(
              "Branches of a CASE",
              500,
              n ->
                  "SELECT sum(CASE s %s ELSE 0 END) FROM facts"
                      .formatted(list(n, " ", i -> "WHEN 'w%d' THEN %d".formatted(7 * i, i)))),
          new Shape(
              "Calls of `count(DISTINCT)`",
              WIDE_COLUMNS / 10,
              n ->
                  "SELECT %s FROM wide"
                      .formatted(list(n, ", ", i -> "count(DISTINCT c" + i + ")"))),
          new Shape(
              "Columns of an UNPIVOT",
              WIDE_COLUMNS / 10,
              n ->
                  "SELECT count(*), sum(x) FROM (SELECT %s FROM wide) UNPIVOT (x FOR name IN (%<s))"
                      .formatted(list(n, ", ", i -> "c" + i))),
          new Shape(
              "Like sub-queries",
              20,
              n ->
                  "SELECT %s FROM small o WHERE id < 100"
                      .formatted(
                          list(
                              n,
                              ", ",
                              i ->
                                  "(SELECT max(s.v) + %d FROM small s WHERE s.g = o.g AND s.id > %<d)"
                                      .formatted(i)))),
          new Shape(
              "WITH steps that each read the last twice",
              20,
              n ->
                  steps(
                          n,
                          i ->
                              "SELECT x.id, x.g, (x.v + y.v) %% 101 AS v FROM c%d x JOIN c%<d y ON x.id = y.id"
                                  .formatted(i))
                      + " SELECT sum(v) FROM c"
                      + n),
          new Shape(
              "WITH steps of a CASE, under a filter",
              20,
              n ->
                  steps(
                          n,
                          i ->
                              "SELECT id, g, CASE WHEN v > %d THEN v - 1 ELSE v + g END AS v FROM c%<d"
                                  .formatted(i))
                      + " SELECT count(*) FROM c"
                      + n
                      + " WHERE v > 20"),
          new Shape(
              "Aliases that each use the last twice",
              20,
              n ->
                  "SELECT sum(a%d) FROM (SELECT v AS a0, %s FROM small)"
                      .formatted(
                          n,
                          list(
                              n,
                              ", ",
                              i -> "(a%d + a%<d + 1) %% 101 AS a%d".formatted(i, i + 1)))));

  private Growth() {}

  public static void run(Report report) throws SQLException, IOException {
    MarkdownTable table =
        new MarkdownTable("What grows", "Size", "Median ms", "At ten times the size", "Ratio");
    try (Connection connection = DriverManager.getConnection("jdbc:sluice:")) {
      createTables(connection);
      for (Shape shape : SHAPES) {
        String small = shape.sql.apply(shape.size);
        String large = shape.sql.apply(10 * shape.size);
        // Both sizes are warmed first, or the smaller would be timed on colder code.
        median(connection, "/* warm-up */ " + large, WARM_UPS);
        median(connection, "/* warm-up */ " + small, WARM_UPS);
        double before = median(connection, small, RUNS);
        double after = median(connection, large, RUNS);
        table.row(shape.name, Report.format("%,d", shape.size), before, after, after / before);
      }
    }
    report.text("growth", table);
  }

  private static void createTables(Connection connection) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(
          """
          CREATE TABLE facts AS SELECT i AS id, (i % 1000)::INTEGER AS g,
            (i * 31 % 9973)::INTEGER AS v, 'w' || i * 7 % 100003 AS s FROM range(500000) r(i)""");
      statement.execute(
          """
          CREATE TABLE small AS SELECT i::INTEGER AS id, (i % 10)::INTEGER AS g,
            (i * 7 % 101)::INTEGER AS v FROM range(1000) r(i)""");
      statement.execute(
          "CREATE TABLE wide AS SELECT %s FROM range(500) r(i)"
              .formatted(
                  list(
                      WIDE_COLUMNS,
                      ", ",
                      c -> "(i * %d %% 97)::INTEGER AS c%d".formatted(c + 3, c))));
    }
  }

  private static String running(String call, int rows) {
    return "SELECT sum(x) FROM (SELECT %s OVER (ORDER BY id) AS x FROM facts WHERE id < %d)"
        .formatted(call, rows);
  }

  /** A WITH clause of the queries c0 to cn; {@code step} makes each from the number of the last. */
  private static String steps(int count, IntFunction<String> step) {
    return "WITH c0 AS (SELECT id, g, v FROM small), "
        + list(count, ", ", i -> "c%d AS (%s)".formatted(i + 1, step.apply(i)));
  }

  private static String list(int count, String separator, IntFunction<String> item) {
    return IntStream.range(0, count).mapToObj(item).collect(Collectors.joining(separator));
  }

  private static double median(Connection connection, String sql, int runs) throws SQLException {
    List<Double> millis = new ArrayList<>();
    for (int run = 0; run < runs; run++) {
      millis.add(Lap.run(connection, "/* " + run + " */ " + sql).millis());
    }
    return Report.median(millis);
  }
}
