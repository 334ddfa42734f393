package dev.sluice.sqltests.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.adapter.session.Cancellation;
import dev.sluice.sqltests.QueryResult;
import dev.sluice.sqltests.TestDatabase;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * No statement here would end by itself, so the test's timeout only turns a hang into a failure.
 */
@Timeout(60)
class StoppingTest {
  /** All rows have one key, so each probe row has 100,000 matches in each join. */
  private static final String EXPLODING =
      """
      WITH t AS (SELECT i, i / 1000000 AS k FROM range(100000) r(i))
      SELECT %s FROM t a JOIN t b USING (k) JOIN t c USING (k) WHERE (a.i + b.i * c.i) %% 7 = 3""";

  private static final String COSTLY_PATTERN = "'((a|b){1,900}){3}c'";

  @TempDir Path folder;

  static Stream<String> endless() {
    return Stream.of(
        EXPLODING.formatted("count(*)"),
        EXPLODING.formatted("count(*)").replace("= 3", "= 8"),
        "SELECT i FROM range(1000000000000) r(i) ORDER BY i % 1000",
        "WITH RECURSIVE r(i) AS (SELECT 1 UNION ALL SELECT 1 - i FROM r) SELECT count(*) FROM r",
        "SELECT repeat('ab', 2000000 + i::int) ~ " + COSTLY_PATTERN + " FROM range(2) r(i)",
        "SELECT repeat('a', 4000000 + i::int) LIKE '%' || repeat('a_', 40000) || 'b%' FROM range(2) r(i)",
        "CREATE TABLE t AS " + EXPLODING.formatted("count(*)"),
        "COPY (" + EXPLODING.formatted("count(*)") + ") TO 'out.csv'");
  }

  @ParameterizedTest
  @MethodSource("endless")
  void aCancelEndsItAndTheStatementRunsAgain(String sql) throws SQLException {

    try (Rig rig = new Rig(folder, "memoryLimit=64MB;threads=2");
        Statement statement = rig.connection().createStatement()) {
      AtomicBoolean scheduled = new AtomicBoolean();
      Runnable cancel = () -> Rig.cancel(statement);
      rig.memory()
          .observeAllocations(
              owner -> {
                if (!scheduled.getAndSet(true)) {
                  CompletableFuture.delayedExecutor(300, TimeUnit.MILLISECONDS).execute(cancel);
                }
              });
      Rig.assertFails("57014", "cancelled", () -> statement.execute(sql));
      rig.assertHoldsNothing();
      assertThat(folder).isEmptyDirectory();
      assertThat(QueryResult.of(statement, "SELECT 'again'").rows())
          .containsExactly(List.of("again"));
    }
  }

  static Stream<String> endlessPlanning() {
    return Stream.of(
        IntStream.range(0, 500)
            .mapToObj(i -> "repeat('ab', %d) ~ %s".formatted(3000 + i, COSTLY_PATTERN))
            .collect(Collectors.joining(", ", "EXPLAIN SELECT ", "")),
        "EXPLAIN SELECT * FROM t a JOIN t b USING (s) WHERE a.s ~ " + COSTLY_PATTERN);
  }

  /** The one folds a constant, and the other tries a filter on a sample. */
  @ParameterizedTest(name = "{index}")
  @MethodSource("endlessPlanning")
  void aTimeoutEndsWhatThePlannerEvaluates(String sql) throws SQLException {
    try (TestDatabase database = new TestDatabase(folder, "threads=2")) {
      String table = "CREATE TABLE t AS SELECT repeat('ab', 5000) || i AS s FROM range(300) r(i)";
      database.session().execute(table, List.of(), new Cancellation());
      assertThatThrownBy(
              () ->
                  database
                      .session()
                      .execute(sql, List.of(), new Cancellation(Duration.ofMillis(300))))
          .hasMessageFindingMatch("timeout|timed out");
      database.session().execute("DROP TABLE t", List.of(), new Cancellation());
    }
  }

  /** Calcite's own literal would take many minutes, and could not be cancelled. */
  @Test
  void aLongBinaryLiteralIsReadInOnePass() throws SQLException {
    try (Rig rig = new Rig(folder, "threads=1")) {
      assertThat(rig.value("SELECT octet_length(x'" + "0a".repeat(1_000_000) + "')"))
          .isEqualTo("1000000");
    }
  }

  @Test
  void aTimeoutEndsAnExplodingProbe() throws SQLException {
    try (Rig rig = new Rig(folder, "threads=2");
        Statement statement = rig.connection().createStatement()) {
      statement.setQueryTimeout(1);
      assertThatThrownBy(() -> statement.execute(EXPLODING.formatted("count(*)")))
          .isInstanceOf(SQLTimeoutException.class);
      rig.assertHoldsNothing();
      statement.setQueryTimeout(0);
      assertThat(statement.execute("SELECT 1")).isTrue();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"memoryLimit=256MB", Workload.TIGHT})
  void closingEarlyEndsAnExplodingProbe(String limit) throws SQLException {
    String oneJoin =
        EXPLODING.formatted("a.i, b.i").replace(" JOIN t c USING (k)", "").replace("c.i", "2");
    try (Rig rig = new Rig(folder, limit + ";threads=2");
        Statement statement = rig.connection().createStatement()) {
      try (ResultSet rows = statement.executeQuery(oneJoin)) {
        assertThat(rows.next()).isTrue();
      }
      rig.assertHoldsNothing();
      assertThat(statement.execute("SELECT 1")).isTrue();
    }
  }

  /** Planning reads the whole of a CSV file, so the first allocation is made before any plan. */
  @Test
  void planningCanBeCancelled() throws SQLException {
    try (Rig rig = new Rig(folder, "threads=2");
        Statement statement = rig.connection().createStatement()) {
      rig.execute("COPY (SELECT i FROM range(1000) r(i)) TO 't.csv'");
      String explain = "EXPLAIN SELECT count(*) FROM t a JOIN t b USING (i) JOIN t c USING (i)";
      rig.atAllocation(0, () -> Rig.cancel(statement));
      Rig.assertFails("57014", "cancelled", () -> statement.execute(explain));
      rig.assertHoldsNothing();
      assertThat(statement.execute(explain)).isTrue();
    }
  }

  @Test
  void aClientThatStopsReadingHoldsNoWorker() throws SQLException {
    try (Rig rig = new Rig(folder, "threads=1");
        Statement statement = rig.connection().createStatement();
        ResultSet stalled = statement.executeQuery(EXPLODING.formatted("a.i, b.i, c.i"))) {
      assertThat(rig.value("SELECT sum(i) FROM range(100000) r(i)")).isEqualTo("4999950000");
      assertThat(stalled.next()).isTrue();
    }
  }
}
