package dev.sluice.sqltests.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.sqltests.QueryResult;
import dev.sluice.sqltests.faults.Workload.Query;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Every operator that can spill gives DuckDB's answer when it must. */
@Timeout(120)
class SpillingTest {
  @TempDir static Path folder;
  private static Map<Query, QueryResult> answers;

  @BeforeAll
  static void createTables() throws SQLException {
    answers = Workload.create(folder);
  }

  @ParameterizedTest
  @EnumSource
  void spillsAndAnswersRightly(Query query) throws SQLException {
    try (Rig rig = new Rig(folder, Workload.TIGHT + ";threads=3")) {
      rig.query(query.sql).assertMatches(answers.get(query), query.sql);
      assertThat(rig.disk().operations()).as("uses of the disk").isPositive();
      rig.assertHoldsNothing();
    }
  }

  /** The scans, the builds and the cache race for memory, differently each time. */
  @RepeatedTest(10)
  void bothBuildsOfOneSegmentSpill() throws SQLException {
    try (Rig rig = new Rig(folder, Workload.TIGHT + ";threads=3")) {
      assertThat(rig.query("EXPLAIN ANALYZE " + Query.TWO_BUILDS_IN_ONE_SEGMENT.sql).rows())
          .filteredOn(line -> line.toString().contains("probe bytes, joined in"))
          .hasSize(2);
    }
  }

  @Test
  void aSharedQueryOfLongValuesSpills() throws SQLException {
    String sql =
"""
WITH t AS (SELECT i, repeat('x', 20000) || i AS s FROM range(2000) r(i))
SELECT count(*) FROM t a JOIN t b USING (i) WHERE a.s <= b.s""";
    try (Rig rig = new Rig(folder, "memoryLimit=24MB;threads=2")) {
      assertThat(rig.value(sql)).isEqualTo("2000");
      assertThat(rig.disk().operations()).as("uses of the disk").isPositive();
    }
  }

  @Test
  void theCacheYieldsToAQuery() throws SQLException {
    try (Rig rig = new Rig(folder, "memoryLimit=16MB;threads=2")) {
      rig.query("SELECT max(a.s), max(b.s) FROM a JOIN b USING (id)");
      long cached = rig.memory().reclaimableBytes();
      assertThat(cached).isPositive();
      rig.execute("CREATE TABLE filler AS SELECT repeat('x', 100) || i FROM range(100000) r(i)");
      assertThat(rig.memory().reclaimableBytes()).isLessThan(cached);
      rig.query(Query.INNER_JOIN.sql).assertMatches(answers.get(Query.INNER_JOIN), "the join");
    }
  }

  @Test
  void thirtyTwoConnectionsShareOneLimit() throws Exception {
    String settings = "memoryLimit=24MB;threads=4";
    ExecutorService clients = Executors.newFixedThreadPool(32);
    try (Rig rig = new Rig(folder, settings)) {
      List<Callable<Query>> work = new ArrayList<>();
      for (int client = 0; client < 32; client++) {
        Query query = Query.values()[client % Query.values().length];
        work.add(
            () -> {
              try (Connection own =
                  DriverManager.getConnection("jdbc:sluice:" + folder + ";" + settings)) {
                QueryResult.of(own, query.sql).assertMatches(answers.get(query), query.sql);
              }
              return query;
            });
      }
      for (Future<Query> done : clients.invokeAll(work)) {
        done.get();
      }
      assertThat(rig.disk().operations()).as("uses of the disk").isPositive();
      rig.assertHoldsNothing();
    } finally {
      clients.shutdownNow();
    }
  }
}
