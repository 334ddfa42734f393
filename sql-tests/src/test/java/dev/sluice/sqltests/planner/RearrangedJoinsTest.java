package dev.sluice.sqltests.planner;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.sqltests.DuckDb;
import dev.sluice.sqltests.TestDatabase;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compares with DuckDB on data that makes early aggregation and runtime filters worth choosing. */
class RearrangedJoinsTest {
  private static final int QUERIES = Integer.getInteger("planner.queries", 120);

  @Test
  void answersAgreeWhateverThePlannerMoves(@TempDir Path folder) throws SQLException {
    try (DuckDb oracle = new DuckDb()) {
      oracle.execute(
          "CREATE MACRO pick(i, salt, bound) AS CAST(hash(i * 8 + salt) % bound AS INTEGER)",
          table(
              "wide",
              150,
              "nullif(pick(i, 1, 40), 7)",
              "pick(i, 2, 12)::BIGINT",
              "nullif(pick(i, 3, 6), 0)"),
          table(
              "narrow",
              100,
              "nullif(pick(i, 4, 5), 4)",
              "pick(i, 5, 3)",
              "pick(i, 6, 4)::SMALLINT"),
          table(
              "skewed",
              80,
              "pick(i, 7, 3) * pick(i, 0, 4)",
              "nullif(i % 5, 0)",
              "pick(i, 1, 2)::DECIMAL(9, 1)"),
          table("tiny", 4, "nullif(i, 3)", "i * 2", "1"),
          table("whole", 30, "i", "i % 4", "i // 10"));
      oracle.export(folder);
      try (TestDatabase sluice = new TestDatabase(folder, "threads=2;batchRows=64")) {
        List<String> plans = new ArrayList<>();
        JoinQueries queries = new JoinQueries(Long.getLong("planner.seed", 1));
        for (int i = 0; i < QUERIES; i++) {
          String sql = queries.next();
          oracle.assertSameRows(sluice, sql);
          plans.add(sluice.query("EXPLAIN " + sql).rows().toString());
        }

        for (String feature : List.of("sum_or_zero", "IN keys", "build-outer", "build-anti")) {
          assertThat(plans.stream().filter(plan -> plan.contains(feature)).count())
              .as(feature)
              .isPositive();
        }
      }
    }
  }

  private static String table(String name, int rows, String a, String b, String c) {
    return "CREATE TABLE %s AS SELECT %s AS a, %s AS b, %s AS c FROM range(%d) t(i)"
        .formatted(name, a, b, c, rows);
  }
}
