package dev.sluice.sqltests.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.sqltests.QueryResult;
import dev.sluice.sqltests.faults.Workload.Query;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Makes spilling queries fail at points all along their way. {@code -Dfaults.points=N} tries N
 * points in each, and {@code -Dfaults.seed} other ones.
 */
@Timeout(600)
class InjectedFaultsTest {
  private static final int POINTS = Integer.getInteger("faults.points", 1);
  private static final long SEED = Long.getLong("faults.seed", 1);
  private static final String SETTINGS = Workload.TIGHT + ";threads=2";

  @TempDir static Path folder;
  private static Map<Query, QueryResult> answers;

  @BeforeAll
  static void createTables() throws SQLException {
    answers = Workload.create(folder);
  }

  @ParameterizedTest
  @EnumSource
  void aFaultAnywhereGivesItsErrorAndFreesEverything(Query query) throws SQLException {
    try (Rig rig = new Rig(folder, SETTINGS)) {
      AtomicLong counter = rig.atAllocation(-1, () -> {});
      rig.query(query.sql);
      long allocations = counter.get();
      long diskOperations = rig.disk().operations();
      Random random = new Random(SEED + query.ordinal());
      for (int round = 0; round < POINTS; round++) {
        try (Statement statement = rig.connection().createStatement()) {
          rig.atAllocation(random.nextLong(allocations), InjectedFaultsTest::refuseMemory);
          expect(rig, statement, query, "53200", "out of memory");

          rig.atAllocation(random.nextLong(allocations), () -> Rig.cancel(statement));
          expect(rig, statement, query, "57014", "cancelled");

          rig.atAllocation(-1, () -> {});
          rig.disk().failFrom(random.nextLong(diskOperations));
          expect(rig, statement, query, "58030", FaultyDisk.FULL);
          rig.disk().failFrom(Long.MAX_VALUE);
        }
      }
      rig.query(query.sql).assertMatches(answers.get(query), query.sql);
    }
  }

  /** A cold engine also allocates while it opens files, gathers statistics and fills its cache. */
  @ParameterizedTest
  @ValueSource(strings = {"parquet", "csv", "csv.gz", "arrow"})
  void everyAllocationOfAFirstStatementMayFail(String format, @TempDir Path own) throws Exception {
    String settings = "memoryLimit=64MB;threads=2";
    String copy = "COPY (SELECT x.s, y.i FROM t x JOIN t y USING (i) WHERE y.s < '5') TO 'out.%s'";
    try (Rig rig = new Rig(own, settings)) {
      rig.execute("COPY (SELECT i, md5('' || i) AS s FROM range(300) r(i)) TO 't." + format + "'");
    }
    for (long point = 0; !Files.exists(own.resolve("out." + format)); point++) {
      try (Rig rig = new Rig(own, settings)) {
        rig.atAllocation(point, InjectedFaultsTest::refuseMemory);
        try {
          rig.execute(copy.formatted(format));
        } catch (SQLException e) {
          assertThat(e.getMessage()).contains("out of memory");
          assertThat(own.toFile().list()).containsExactly("t." + format);
          rig.assertHoldsNothing();
          assertThat(rig.value("SELECT sum(i) FROM t WHERE s > ''")).isEqualTo("44850");
        }
      }
    }
  }

  @Test
  void aFaultHarmsNoOtherQuery() throws SQLException {
    try (Rig rig = new Rig(folder, "memoryLimit=4MB;threads=2");
        Statement statement = rig.connection().createStatement();
        ResultSet other = statement.executeQuery("SELECT id, s FROM b")) {
      rig.disk().failFrom(5);
      Rig.assertFails("58030", FaultyDisk.FULL, () -> rig.query(Query.FULL_JOIN.sql));
      long sum = 0;
      while (other.next()) {
        sum += other.getLong(1);
      }
      assertThat(sum).isEqualTo(39_999L * 20_000);
      rig.assertHoldsNothing();
    }
  }

  @Test
  void whatCannotSpillIsRefusedAndLeavesNoTable() throws SQLException {
    try (Rig rig = new Rig(folder, SETTINGS)) {
      Rig.assertFails("53200", "memoryLimit", () -> rig.execute("CREATE TABLE c AS FROM b"));
      Rig.assertFails("42P01", "c", () -> rig.query("FROM c"));
      rig.assertHoldsNothing();
    }
  }

  /** Runs differ a little, so a late point may not be reached. Then the answer must be right. */
  private static void expect(
      Rig rig, Statement statement, Query query, String sqlState, String cause) {
    try {
      QueryResult.of(statement, query.sql).assertMatches(answers.get(query), query.sql);
    } catch (SQLException e) {
      assertThat(e.getMessage()).contains(cause);
      assertThat(e.getSQLState()).isEqualTo(sqlState);
    }
    rig.assertHoldsNothing();
  }

  private static void refuseMemory() {
    throw new OutOfMemoryError("injected");
  }
}
