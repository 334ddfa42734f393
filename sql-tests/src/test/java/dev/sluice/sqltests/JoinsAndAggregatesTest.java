package dev.sluice.sqltests;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Joins and aggregates give DuckDB's rows, however the work is cut up and shared out. */
class JoinsAndAggregatesTest {
  private static final List<String> JOIN_KINDS = List.of("INNER", "LEFT", "RIGHT", "FULL");

  private static final List<String> CONDITIONS =
      List.of(
          "l.k = r.k",
          "l.k = r.k AND l.s = r.s",
          "l.price = r.price AND l.id < r.id",
          "l.s IS NOT DISTINCT FROM r.s AND l.id % 50 = r.id % 50",
          "l.id + 140 < r.k");

  private static final List<String> OTHERS =
      List.of(
          "SELECT id FROM l WHERE EXISTS (SELECT 1 FROM r WHERE r.k = l.k AND r.id > l.id)",
          "SELECT id FROM l WHERE NOT EXISTS (SELECT 1 FROM r WHERE r.k = l.k AND r.s = l.s)",
          "SELECT id FROM l WHERE k NOT IN (SELECT k FROM r WHERE r.s = l.s)",
          "SELECT id, k IN (SELECT k FROM r), k > ALL (SELECT k FROM r WHERE r.id < 6) FROM l",
          "SELECT id, (SELECT sum(price) FROM r WHERE r.k = l.k) FROM l",
          "SELECT count(*), sum(a.id - c.id) FROM l a JOIN r b USING (k) JOIN l c ON c.id = b.id",
          "SELECT count(*), count(k), sum(k), avg(k), min(s), max(price), stddev_samp(id) FROM l",
          "SELECT k, count(*), sum(price), avg(price), min(s), median(id) FROM l GROUP BY k",
          "SELECT s, count(DISTINCT k), sum(DISTINCT price), sum(id) FILTER (WHERE k > 5) FROM l GROUP BY s",
          "SELECT k % 3, s, grouping(k % 3, s), count(*) FROM l GROUP BY CUBE (k % 3, s)",
          "SELECT l.s, string_agg(r.id::text, ',' ORDER BY r.id) FROM l JOIN r USING (id) GROUP BY 1",
          "SELECT r.s, count(*) AS n FROM l JOIN r USING (k) GROUP BY 1 ORDER BY n DESC, 1 LIMIT 5",
          "SELECT k, s FROM l EXCEPT ALL SELECT k, s FROM r",
          "SELECT id, rank() OVER (PARTITION BY s ORDER BY k), sum(price) OVER (ORDER BY id ROWS 3 PRECEDING) FROM l");

  @TempDir static Path folder;
  private static DuckDb duckDb;

  /** A third of the rows have one key, and every column but the first has NULLs. */
  @BeforeAll
  static void createTables() throws SQLException {
    String table =
        """
        CREATE TABLE %s AS SELECT i::int AS id,
          (CASE WHEN i %% 7 = 0 THEN NULL WHEN i %% 3 = 0 THEN 1 ELSE i * %d %% 170 END)::%s AS k,
          CASE WHEN i %% 11 > 0 THEN repeat('é', i %% 13) || i %% 2 END AS s,
          (CASE WHEN i %% 5 > 0 THEN i %% 40 * 0.25 END)::%s AS price
        FROM range(%d) t(i)
        """;
    duckDb = new DuckDb();
    duckDb.execute(
        table.formatted("l", 31, "int", "decimal(9, 2)", 240),
        table.formatted("r", 17, "bigint", "decimal(24, 3)", 100));
    duckDb.export(folder);
  }

  @AfterAll
  static void close() throws SQLException {
    duckDb.close();
  }

  static Stream<String> settings() {
    return Stream.of(1, 2, 8)
        .flatMap(
            threads ->
                Stream.of(";batchRows=1", ";batchRows=7", "")
                    .map(rows -> "threads=" + threads + rows));
  }

  @ParameterizedTest
  @MethodSource("settings")
  void agreeWithDuckDb(String settings) throws SQLException {
    try (TestDatabase sluice = new TestDatabase(folder, settings)) {
      for (String kind : JOIN_KINDS) {
        for (String condition : CONDITIONS) {
          duckDb.assertSameRows(
              sluice, "SELECT l.id, r.id, r.s FROM l %s JOIN r ON %s".formatted(kind, condition));
        }
      }
      for (String sql : OTHERS) {
        duckDb.assertSameRows(sluice, sql);
      }
    }
  }
}
