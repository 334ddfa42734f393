package dev.sluice.adapter.session;

import static dev.sluice.adapter.session.Sessions.assertFails;
import static dev.sluice.adapter.session.Sessions.column;
import static dev.sluice.adapter.session.Sessions.execute;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.runtime.Engine;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.plan.QueryPlan;
import dev.sluice.runtime.table.PartReader;
import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SessionTest {
  @TempDir Path folder;

  @Test
  void sharesAnEngineUntilTheLastSessionCloses() {
    Session first = Sessions.open(folder);
    Engine shared = first.engine();
    try (Session second = Sessions.open(folder.resolve("."))) {
      assertThat(second.engine()).isSameAs(shared);
      first.close();
      assertThat(column(second, "SELECT 1")).containsExactly(1);
      second.set("batchRows", "7");
      assertThat(second.engine()).isSameAs(shared);
    }
    try (Session later = Sessions.open(folder)) {
      assertThat(later.engine()).isNotSameAs(shared);
    }
  }

  @Test
  void keepsTablesPrivateToTheirSession() {
    try (Session first = Sessions.open(folder);
        Session second = Sessions.open(folder)) {
      execute(first, "CREATE TABLE t AS SELECT 1 AS a");
      assertFails(ErrorCode.UNKNOWN_TABLE, "Unknown table t", () -> execute(second, "FROM t"));
    }
  }

  @Test
  void openRowsOutliveTheirTableAndTheirEngine() {
    try (Session session = Sessions.open(folder)) {
      execute(
          session,
          "CREATE TABLE t AS SELECT 'a rather long text ' || i AS s FROM range(50000) r(i)");
      MemoryPool before = session.memory();
      Result.Rows rows = (Result.Rows) execute(session, "FROM t");
      execute(session, "DROP TABLE t");
      session.set("threads", "3");
      assertThat(new HashSet<>(Sessions.drain(rows)))
          .hasSize(50_000)
          .contains("a rather long text 49999");
      assertThat(before.reservedBytes()).isZero();
    }
  }

  @Test
  void staysAsItWasIfItsTablesDoNotFitANewLimit() {
    try (Session session = Sessions.open(folder)) {
      execute(session, "CREATE TABLE t AS FROM range(300000)");
      Settings before = session.settings();
      assertFails(ErrorCode.OUT_OF_MEMORY, "", () -> session.set("memoryLimit", "1MB"));
      assertThat(session.settings()).isEqualTo(before);
      assertThat(column(session, "SELECT count(*) FROM t")).containsExactly(300_000L);
    }
  }

  @Test
  void closingEndsOpenRowsAndFreesEverything() {
    try (Session observer = Sessions.open(folder)) {
      Session session = Sessions.open(folder);
      execute(session, "CREATE TABLE t AS FROM range(1000)");
      Result.Rows endless = (Result.Rows) execute(session, "FROM t, range(1000000000000) r");
      execute(session, "SHOW TABLES");
      session.close();
      assertThat(observer.memory().reservedBytes()).isZero();
      assertFails(ErrorCode.CANCELLED, "closed", endless::next);
      assertFails(ErrorCode.CANNOT_CONNECT, "closed", () -> execute(session, "SELECT 1"));
    }
  }

  @Test
  void reusesAPlanOnlyWhileItsTablesAndViewsAreUnchanged() throws IOException {
    List<QueryPlan> started = new ArrayList<>();
    Files.writeString(folder.resolve("f.csv"), "a\n1\n");
    try (Session session = Sessions.open(folder)) {
      Engine engine = session.engine();
      session.runQueriesWith(
          (query, options, settings) -> {
            started.add(query.plan());
            return engine.start(query.plan(), options);
          });
      execute(session, "CREATE VIEW v AS SELECT a::int AS a FROM f");
      assertThat(column(session, "SELECT a + ? FROM v", 10)).containsExactly(11);
      assertThat(column(session, "SELECT a + ? FROM v", 20)).containsExactly(21);
      assertThat(started.get(1)).isSameAs(started.get(0));

      Files.writeString(folder.resolve("f.csv"), "a\n200\n");
      assertThat(column(session, "SELECT a + ? FROM v", 20)).containsExactly(220);
      execute(session, "CREATE OR REPLACE VIEW v AS SELECT 5 AS a");
      assertThat(column(session, "SELECT a + ? FROM v", 20)).containsExactly(25);
    }
  }

  @Test
  void replansAnInsertWhoseTableHasOtherColumns() {
    try (Session session = Sessions.open(folder)) {
      execute(session, "CREATE TABLE t (a INT)");
      assertThat(execute(session, "INSERT INTO t VALUES (?)", 1)).isEqualTo(new Result.Count(1));
      execute(session, "CREATE OR REPLACE TABLE t (a TEXT)");
      execute(session, "INSERT INTO t VALUES (?)", 2);
      assertThat(column(session, "FROM t")).containsExactly("2");
    }
  }

  @Test
  void cancellingStopsPlanning() {
    Cancellation cancellation = new Cancellation();
    AtomicBoolean opened = new AtomicBoolean();
    Table cancelsWhenBound =
        new Table() {
          @Override
          public String name() {
            return "t";
          }

          @Override
          public List<Field> fields() {
            cancellation.cancel();
            return List.of(new Field("a", Type.INTEGER));
          }

          @Override
          public int partCount() {
            return 1;
          }

          @Override
          public long rowCount(int part) {
            return 1;
          }

          @Override
          public PartReader open(int part, int[] columns, Reservation memory) {
            opened.set(true);
            throw new AssertionError();
          }
        };
    try (Session session = Sessions.open(folder)) {
      session.register("t", cancelsWhenBound);
      assertFails(
          ErrorCode.CANCELLED,
          "cancelled",
          () -> session.execute("SELECT a FROM t WHERE a > 0", List.of(), cancellation));
      assertThat(opened).isFalse();
      assertThat(column(session, "SELECT 1")).containsExactly(1);
    }
  }

  @Test
  void aTimeoutEndsAStatementThatWritesAndLeavesNothing() {
    try (Session session = Sessions.open(folder)) {
      String endless = "CREATE TABLE t AS SELECT max(i % 7) FROM range(1000000000000000) r(i)";
      assertFails(
          ErrorCode.TIMEOUT,
          "time",
          () -> session.execute(endless, List.of(), new Cancellation(Duration.ofMillis(200))));
      assertThat(session.relations(new Cancellation())).isEmpty();
      assertThat(session.memory().reservedBytes()).isZero();
    }
  }

  @Test
  void aConfinedSessionStaysInItsFolder() throws IOException {
    Path inside = Files.createDirectory(folder.resolve("inside"));
    Files.writeString(folder.resolve("outside.csv"), "a\n1\n");
    try (Session reader = Session.open(inside, Settings.defaults(), Access.CONFINED);
        Session writer = Session.open(inside, Settings.defaults(), Access.CONFINED_WRITABLE)) {
      for (String sql :
          List.of(
              "FROM '../outside.csv'",
              "DESCRIBE read_csv('../outside.csv')",
              "COPY (SELECT 1) TO '../new.csv'",
              "SET threads = 100",
              "SET memoryLimit = '1TB'",
              "SET tempDirectory = '.'")) {
        assertFails(ErrorCode.NOT_PERMITTED, "", () -> execute(reader, sql));
        assertFails(ErrorCode.NOT_PERMITTED, "", () -> execute(writer, sql));
      }
      assertFails(
          ErrorCode.NOT_PERMITTED,
          "writing",
          () -> execute(reader, "COPY (SELECT 1 AS a) TO 'new.csv'"));
      execute(writer, "COPY (SELECT 1 AS a) TO 'new.csv'");
      reader.set("batchRows", "7");
      assertThat(column(reader, "SELECT count(*) FROM new")).containsExactly(1L);
    }
  }

  @Test
  void refusesAFolderThatIsNone() throws IOException {
    assertFails(
        ErrorCode.CANNOT_CONNECT, "does not exist", () -> Sessions.open(folder.resolve("x")));
    Path file = Files.createFile(folder.resolve("file"));
    assertFails(ErrorCode.CANNOT_CONNECT, "not a folder", () -> Sessions.open(file));
  }

  @Test
  void readsEverySettingBackAsItPrintsIt() {
    Settings settings = Settings.defaults().with("memorylimit", "1.5 GiB").with("stealing", "OFF");
    assertThat(settings.memoryLimit()).isEqualTo(3L << 29);
    assertThat(settings.get("stealing")).isEqualTo("off");
    for (String name : Settings.NAMES) {
      assertThat(Settings.defaults().with(name, settings.get(name)).get(name))
          .isEqualTo(settings.get(name));
    }
  }
}
