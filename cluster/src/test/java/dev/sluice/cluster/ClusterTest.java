package dev.sluice.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.adapter.session.Cancellation;
import dev.sluice.adapter.session.Result;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Three nodes must answer as one does, however the work is divided and moved. */
class ClusterTest {
  private static final String SKEWED =
      "SELECT count(*), count(a.id), count(b.id), sum(a.id - b.id) FROM hot a %s JOIN hot b ON a.k = b.j";

  @TempDir static Path folder;
  private static LocalCluster cluster;

  @BeforeAll
  static void start() {
    cluster = new LocalCluster(List.of(folder, folder, folder), null);
    write(
        "t",
        """
        SELECT i AS id, CASE WHEN i % 11 <> 0 THEN i % 700 END AS k, i % 7 AS g,
          'a text that needs the heap ' || (i % 90) AS s, CAST(i AS DECIMAL(12, 2)) / 8 AS d,
          DATE '2024-01-01' + CAST(i % 400 AS INTEGER) AS day FROM range(5000) r(i)""");
    write(
        "hot",
        """
        SELECT i AS id, CASE WHEN i < 6000 THEN -1 ELSE i END AS k,
          CASE WHEN i < 2000 THEN -1 ELSE i + 500 END AS j FROM range(60000) r(i)""");
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  @AfterEach
  void noMemoryIsHeld() throws InterruptedException {
    cluster.assertNoMemoryIsHeld();
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "grace", "tij", "abj", "abj+"})
  void everyKindOfQueryAgreesWithOneNode(String method) {
    List<String> queries =
        List.of(
            "SELECT count(*), sum(k), avg(k), avg(d), sum(d), min(s), max(day) FROM t",
            "SELECT count(*), sum(k), avg(k), avg(d) FROM t WHERE id % 2 = 5",
            "SELECT k, count(DISTINCT s), median(id), count(*) FILTER (WHERE g > 2) FROM t GROUP BY k",
            "SELECT upper(a.s), b.day FROM t a JOIN t b ON a.k = b.id AND a.s <> b.s",
            "SELECT a.id, b.id FROM t a FULL JOIN t b ON a.k = b.id AND a.g < b.g",
            "SELECT a.id, b.id FROM t a RIGHT JOIN t b ON a.s = b.s AND a.id = b.k",
            "SELECT count(*) FROM t a, t b WHERE a.k IS NOT DISTINCT FROM b.k",
            "SELECT a.id, n.c FROM hot a JOIN (SELECT k, median(id) c FROM t GROUP BY k) n ON a.j = n.k",
            "SELECT count(*) FROM t a, (SELECT 1 FROM t WHERE id < 40) b",
            "SELECT (k - 9.0) / (id + 1), sum(d * 99999999 / (g + 1)), avg(d / 7) FROM t GROUP BY 1",
            "SELECT to_months(k) + to_hours(g), sum(to_hours(id)), avg(to_days(k)) FROM t GROUP BY 1",
            "SELECT id FROM t WHERE id NOT IN (SELECT k FROM t WHERE g = 2 AND id > 4990)",
            "SELECT id, id IN (SELECT k FROM t) FROM t",
            "SELECT id FROM t a WHERE NOT EXISTS (SELECT 1 FROM t b WHERE b.k = a.id AND b.g > 3)",
            "SELECT id, s FROM t ORDER BY s DESC, id LIMIT 7 OFFSET 30",
            "SELECT count(*) FROM (SELECT a.id FROM t a JOIN t b ON a.k = b.k LIMIT 11) x",
            "SELECT id, rank() OVER (PARTITION BY g ORDER BY k), sum(k) OVER () FROM t",
            "SELECT k FROM t UNION ALL SELECT 5 UNION ALL SELECT a.g FROM t a JOIN t b ON a.k = b.id",
            "SELECT v.x, count(*) FROM t JOIN (VALUES (1), (2)) v(x) ON t.g = v.x GROUP BY ROLLUP (v.x)",
            "WITH n AS (SELECT k, count(*) c FROM t GROUP BY k) SELECT * FROM n WHERE c = (SELECT max(c) FROM n)");
    for (int i = 0; i < queries.size(); i++) {
      assertThat(cluster.rows(i % 3, "partitioning=" + method, queries.get(i)))
          .as(queries.get(i))
          .isEqualTo(cluster.rows(0, "distribute=never", queries.get(i)));
      assertThat(cluster.rows(0, "partitioning=" + method, "EXPLAIN " + queries.get(i)))
          .anyMatch(line -> line.startsWith("Stage 1"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"INNER", "LEFT", "RIGHT", "FULL"})
  void movingWorkLosesAndDoublesNoRow(String kind) {
    String sql = SKEWED.formatted(kind);
    List<String> expected = cluster.rows(0, "distribute=never", sql);
    for (String settings : List.of("stealing=off", "migration=off", "partitioning=abj+")) {
      assertThat(cluster.rows(1, "partitioning=grace " + settings, sql)).isEqualTo(expected);
    }
  }

  @Test
  void tuningSplitsAHotKeyThatGraceLeavesOnOneNode() {
    String sql = "EXPLAIN ANALYZE " + SKEWED.formatted("INNER");
    String untuned = "partitioning=grace migration=off stealing=off";
    assertThat(busiestOverMean(cluster.rows(0, untuned, sql))).isGreaterThan(2.5);
    List<String> tuned = cluster.rows(0, untuned + " partitioning=abj+", sql);
    assertThat(busiestOverMean(tuned)).isLessThan(1.15);
    assertThat(String.join("\n", tuned)).contains("ABJ+, 1 buckets split", "node 2 worker 1: busy");
  }

  @Test
  void explainShowsStagesAndTheNodesThatAreTheirHomes() {
    String sql = "EXPLAIN " + SKEWED.formatted("INNER");
    assertThat(String.join("\n", cluster.rows(0, "partitioning=grace", sql)))
        .contains(
            "Stage 0  [home: nodes 0-2]", "from stage 0 and stage 1", "Stage 3  [home: node ");
    assertThat(String.join("\n", cluster.rows(0, "distribute=never", sql))).doesNotContain("Stage");
  }

  @Test
  void abjPlusMovesEachRowOnceAtMost() {
    String sql = "EXPLAIN ANALYZE SELECT sum(mod(a.k + b.j, 7)) FROM hot a JOIN hot b USING (id)";
    String still = "migration=off stealing=off partitioning=";
    // Of 120,000 rows on three nodes, a third are where they belong.
    assertThat(rowsMoved(cluster.rows(0, still + "abj+", sql))).isBetween(70_000L, 82_000L);
    assertThat(rowsMoved(cluster.rows(0, still + "tij", sql))).isGreaterThan(120_000L);
  }

  @Test
  void eachNodeBuildsASmallTableItselfUnlessItsRowsCouldDiffer() {
    String sql = "SELECT count(*), sum(a.id * b.x) FROM hot a JOIN (%s) b ON a.j = b.id";
    String plain = sql.formatted("SELECT id, g AS x FROM t");
    assertThat(String.join("\n", cluster.rows(0, "", "EXPLAIN " + plain)))
        .contains("on each node")
        .doesNotContain("Broadcast");
    assertThat(cluster.rows(0, "", plain)).isEqualTo(cluster.rows(0, "distribute=never", plain));
    for (String varying :
        List.of(
            "SELECT id, g AS x FROM t WHERE random() < 0.5", "SELECT id, g AS x FROM t LIMIT 9")) {
      assertThat(String.join("\n", cluster.rows(0, "", "EXPLAIN " + sql.formatted(varying))))
          .contains("Broadcast")
          .doesNotContain("on each node");
    }
  }

  @Test
  void aQueryThatIsClosedBeforeItHasReachedTheNodesLeavesNothingBehind() {
    cluster.rows(0, "partitioning=grace", "SELECT 1");
    for (int micros = 0; micros < 6000; micros += 200) {
      Cancellation none = new Cancellation(Duration.ZERO);
      try (Result.Rows rows =
          (Result.Rows) cluster.session(0).execute(SKEWED.formatted("INNER"), List.of(), none)) {
        assertThat(rows.columns()).hasSize(4);
        LockSupport.parkNanos(1000L * micros);
      }
    }
  }

  @Test
  void anErrorOnAnyNodeIsTheQuerysError() {
    assertThatThrownBy(() -> cluster.rows(0, "", "SELECT sum(1 / (id - 4321)) FROM t"))
        .hasMessageContaining("zero");
  }

  @Test
  void aTimeoutReachesEveryNode() {
    cluster.rows(0, "", "SELECT 1");
    String endless = "SELECT sum(mod(a.id + b.id + c.id, 7)) FROM hot a, hot b, hot c";
    assertThatThrownBy(
            () -> {
              try (Result.Rows rows =
                  (Result.Rows)
                      cluster
                          .session(0)
                          .execute(endless, List.of(), new Cancellation(Duration.ofMillis(700)))) {
                rows.next();
              }
            })
        .isInstanceOfSatisfying(
            SluiceException.class, e -> assertThat(e.code()).isEqualTo(ErrorCode.TIMEOUT));
  }

  @Test
  void aQueryOutlivesANodeAndUsesItAgainWhenItReturns() {
    String sql = "SELECT sum(mod(a.id + b.id, 7)) FROM hot a, t b";
    List<String> expected = cluster.rows(0, "distribute=never", sql);
    CompletableFuture<List<String>> running =
        CompletableFuture.supplyAsync(() -> cluster.rows(0, "", sql));
    while (cluster.session(2).memory().reservedBytes() == 0 && !running.isDone()) {
      Thread.onSpinWait();
    }
    cluster.stop(2);
    assertThat(running.join()).isEqualTo(expected);
    cluster.restart(2);
    assertThat(String.join("\n", cluster.rows(0, "", "EXPLAIN ANALYZE SELECT sum(id) FROM t")))
        .contains("node 2 is");
  }

  private static double busiestOverMean(List<String> profile) {
    Matcher rows = Pattern.compile("rows by node: \\[(.*)]").matcher(String.join("\n", profile));
    long[] largest = {0};
    while (rows.find()) {
      long[] byNode = Arrays.stream(rows.group(1).split(", ")).mapToLong(Long::parseLong).toArray();
      largest = LongStream.of(byNode).sum() > LongStream.of(largest).sum() ? byNode : largest;
    }
    return LongStream.of(largest).max().orElseThrow()
        / LongStream.of(largest).average().orElseThrow();
  }

  private static long rowsMoved(List<String> profile) {
    return Pattern.compile("moved[a-z ]*: ([\\d,]+) rows")
        .matcher(String.join("\n", profile))
        .results()
        .mapToLong(found -> Long.parseLong(found.group(1).replace(",", "")))
        .sum();
  }

  private static void write(String table, String query) {
    cluster.rows(0, "", "COPY (%s) TO '%s'".formatted(query, folder.resolve(table + ".parquet")));
  }
}
