package dev.sluice.sqltests.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.sluice.adapter.client.Cursor;
import dev.sluice.adapter.session.Cancellation;
import dev.sluice.adapter.session.Result;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.sqltests.TestDatabase;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What grows with the data is within the memory limit, or stays off the Java heap. */
class JavaHeapTest {
  private static final String SMALL = "memoryLimit=8MB;threads=2";

  @TempDir Path folder;

  @Test
  void aConcatenationThatIsTooLongIsRefusedBeforeItIsMade() throws SQLException {
    String sql = "SELECT string_agg(repeat('x', 10000 + i::int), ',') FROM range(%d) r(i)";
    try (Rig rig = new Rig(folder, SMALL)) {
      assertThat(rig.value(sql.formatted(2))).hasSize(20_002);
      long before = allocatedByWorkers();
      Rig.assertFails("53200", "memoryLimit", () -> rig.execute(sql.formatted(4000)));
      assertThat(allocatedByWorkers() - before).isLessThan(3 * 48_000_000);
      rig.assertHoldsNothing();
    }
  }

  @Test
  void aPlanKeepsNoLongTextThatItsStatementMakes() throws SQLException {
    try (Rig rig = new Rig(folder, SMALL)) {
      String sql = "SELECT sum(length(repeat('x', 100000) || i)) FROM range(10) r(i)";
      assertThat(rig.query("EXPLAIN " + sql).rows().toString()).contains("repeat(");
      assertThat(rig.value(sql)).isEqualTo("1000010");
      assertThat(rig.value("SELECT count(repeat('x', 1000000)) FROM range(100000)"))
          .isEqualTo("100000");
    }
  }

  @Test
  void theKeysOfATableCountAgainstTheLimit() throws SQLException {
    try (Rig rig = new Rig(folder, SMALL)) {
      rig.execute("CREATE TABLE t (i BIGINT)", "INSERT INTO t FROM range(10000)");
      long rows = rig.memory().reservedBytes();
      rig.execute("CREATE UNIQUE INDEX a ON t (i)");
      long withKeys = rig.memory().reservedBytes();
      assertThat(withKeys).isGreaterThan(rows + 1_000_000);

      Rig.assertFails(
          "53200", "Table t", () -> rig.execute("INSERT INTO t FROM range(10000, 200000)"));
      Rig.assertFails("23000", "already has", () -> rig.execute("INSERT INTO t VALUES (-1), (5)"));
      assertThat(rig.memory().reservedBytes()).isEqualTo(withKeys);
      rig.execute("CREATE UNIQUE INDEX b ON t (i)", "DROP INDEX a", "DROP INDEX b");
      assertThat(rig.memory().reservedBytes()).isEqualTo(rows);
    }
  }

  @Test
  void aClientTakesLongRowsAFewAtATime() throws SQLException {
    try (TestDatabase database = new TestDatabase(folder, "threads=2")) {
      Cancellation never = new Cancellation();
      String sql = "SELECT repeat('x', 50000) || i FROM range(400) r(i) ORDER BY 1";
      try (Cursor cursor =
          new Cursor((Result.Rows) database.session().execute(sql, List.of(), never), never, 0)) {
        int rows = 0;
        while (cursor.hasNext()) {
          int taken = cursor.next(1000, Batch::rows);
          assertThat(taken).isLessThan(100);
          rows += taken;
        }
        assertThat(rows).isEqualTo(400);
      }
    }
  }

  private static long allocatedByWorkers() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("sluice-worker"))
        .mapToLong(thread -> threads.getThreadAllocatedBytes(thread.getId()))
        .sum();
  }
}
