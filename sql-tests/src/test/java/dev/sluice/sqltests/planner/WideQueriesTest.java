package dev.sluice.sqltests.planner;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.sqltests.TestDatabase;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Queries over hundreds of columns. Work that went with their square would not fit the limit. */
class WideQueriesTest {
  private static final int COLUMNS = 300;

  private TestDatabase database;

  @BeforeEach
  void createTable(@TempDir Path folder) throws SQLException {
    database = new TestDatabase(folder, "memoryLimit=48MB;threads=2");
    database.execute(
        "CREATE TABLE t AS SELECT nullif(i %% 3, 0) AS g, 'text number ' || i %% 7 AS s, %s FROM range(60) r(i)"
            .formatted(list(COLUMNS, c -> "nullif(i %% %d, 1) AS c%d".formatted(c % 50 + 1, c))));
  }

  @AfterEach
  void close() throws SQLException {
    database.close();
  }

  @Test
  void countsTheDistinctValuesOfEveryColumn() throws SQLException {
    String calls = list(COLUMNS, c -> "count(DISTINCT c" + c + ")");
    assertThat(database.query("SELECT " + calls + " FROM t").rows().get(0).toString())
        .isEqualTo("[" + list(COLUMNS, c -> "" + Math.max(1, c % 50)) + "]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "WHERE g > 5",
        "GROUP BY g ORDER BY g",
        "GROUP BY ROLLUP (g) ORDER BY grouping(g), g"
      })
  void manyCallsGiveWhatTheyGiveAFewAtATime(String rest) throws SQLException {
    List<String> parts = new ArrayList<>();
    for (int c = 2; c < 7; c++) {
      parts.add(
          """
          count(DISTINCT c#), sum(DISTINCT c#) FILTER (WHERE c9 > #), min(c#), median(c#),
          string_agg(DISTINCT s || c#, '-' ORDER BY s || c# DESC), count(*) FILTER (WHERE c8 = #)"""
              .replace("#", "" + c));
    }
    parts.add(
        "count(*), count(DISTINCT g), count(DISTINCT 1), avg(c7), max(s), count(DISTINCT (c2, c3))");
    parts.add("max(9223372036854775807 - c4), count(DISTINCT 9223372036854775807 - c5), sum(c4)");

    List<List<Object>> expected = new ArrayList<>();
    for (String part : parts) {
      var rows = database.query("SELECT " + part + " FROM t " + rest).rows();
      for (int row = 0; row < rows.size(); row++) {
        if (row == expected.size()) {
          expected.add(new ArrayList<>());
        }
        expected.get(row).addAll(rows.get(row));
      }
    }
    assertThat(database.query("SELECT " + String.join(", ", parts) + " FROM t " + rest).rows())
        .isEqualTo(expected);
  }

  @Test
  void unpivotsWithoutAJoin() throws SQLException {
    String sql =
        "SELECT count(*), count(DISTINCT name), sum(x) FROM t UNPIVOT (x FOR name IN (%s))"
            .formatted(list(COLUMNS, c -> "c" + c));
    String byColumns =
        "SELECT %s, %d, %s FROM t"
            .formatted(
                list(50, c -> "6 * count(c" + c + ")").replace(",", " +"),
                COLUMNS,
                list(50, c -> "6 * sum(c" + c + ")").replace(",", " +"));
    assertThat(database.query(sql).rows().toString())
        .isEqualTo(database.query(byColumns).rows().toString());
    assertThat(database.query("EXPLAIN " + sql).rows().toString())
        .doesNotContainIgnoringCase("join");
  }

  private static String list(int count, IntFunction<String> item) {
    return IntStream.range(0, count).mapToObj(item).collect(Collectors.joining(", "));
  }
}
