package dev.sluice.adapter.jdbc;

import static dev.sluice.adapter.jdbc.Jdbc.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.adapter.client.LocalBackend;
import dev.sluice.runtime.memory.MemoryPool;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.Statement;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** None of these queries would end by itself, so the timeout only turns a hang into a failure. */
@Timeout(60)
class CancelTest {
  /** An unusual count of threads gives these tests an engine of their own. */
  private static final String URL = "jdbc:sluice:;threads=3;memoryLimit=511MB";

  private final ExecutorService threads = Executors.newCachedThreadPool();

  @AfterEach
  void stopThreads() {
    threads.shutdownNow();
  }

  @Test
  void aCancelEndsTheQueryAndTheStatementRunsAgain() throws Exception {
    try (Connection connection = Jdbc.withNumbers(URL)) {
      Statement statement = connection.createStatement();
      Future<Boolean> query = threads.submit(() -> statement.execute(Jdbc.ENDLESS));
      while (!query.isDone()) {
        Thread.sleep(100);
        statement.cancel();
      }

      assertFails("57014", () -> outcome(query));
      assertThat(Jdbc.rows(statement.executeQuery("SELECT 1 AS one"), "one")).containsExactly("1");
    }
  }

  @Test
  void aTimeoutEndsTheQuery() throws SQLException {
    try (Connection connection = Jdbc.withNumbers(URL)) {
      Statement statement = connection.createStatement();
      statement.setQueryTimeout(1);

      assertThatThrownBy(() -> statement.execute(Jdbc.ENDLESS))
          .isInstanceOf(SQLTimeoutException.class);
    }
  }

  @Test
  void aCancelledResultNeverLooksComplete() throws SQLException {
    try (Connection connection = Jdbc.withNumbers(URL)) {
      ResultSet result = Jdbc.firstRow(connection, Jdbc.HUGE);
      result.getStatement().cancel();

      assertFails("57014", () -> Jdbc.rows(result));
      assertFails("57014", result::next);
    }
  }

  @Test
  void closingUnderAReaderGivesItAnError() throws Exception {
    for (int round = 0; round < 10; round++) {
      Future<List<String>> reader;
      try (Connection connection = Jdbc.withNumbers(URL)) {
        ResultSet result =
            Jdbc.firstRow(
                connection,
                "SELECT 'a long text ' || a.n || b.n || c.n AS t FROM numbers a, numbers b, numbers c");
        reader = threads.submit(() -> Jdbc.rows(result, "t"));
        Thread.sleep(round);
      }
      assertThatThrownBy(() -> outcome(reader))
          .isInstanceOfSatisfying(
              SQLException.class,
              failure -> assertThat(failure.getSQLState()).isIn("57014", "55000"));
    }
  }

  @Test
  void shortQueriesPassLongOnesAndStalledReaders() throws Exception {
    try (Connection busy = Jdbc.withNumbers(URL)) {
      for (int stalled = 0; stalled < 4; stalled++) {
        Jdbc.firstRow(busy, Jdbc.HUGE);
      }
      Future<Boolean> endless = threads.submit(() -> busy.createStatement().execute(Jdbc.ENDLESS));
      List<Callable<Integer>> clients =
          IntStream.range(0, 32)
              .<Callable<Integer>>mapToObj(
                  limit ->
                      () -> {
                        try (Connection connection = Jdbc.withNumbers(URL)) {
                          return Jdbc.firstRow(
                                  connection,
                                  "SELECT count(*) FROM numbers a JOIN numbers b ON a.n = b.n WHERE a.n < "
                                      + limit)
                              .getInt(1);
                        }
                      })
              .toList();

      List<Future<Integer>> answers = threads.invokeAll(clients);

      for (int limit = 0; limit < answers.size(); limit++) {
        assertThat(answers.get(limit).get()).isEqualTo(limit);
      }
      assertThat(endless).isNotDone();
    }
  }

  @Test
  void theLastCloseLeavesNoThreadAndNoMemory() throws SQLException {
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    Connection connection = Jdbc.withNumbers(URL);
    MemoryPool memory = ((LocalBackend) ((JdbcConnection) connection).backend()).session().memory();
    long tables = memory.reservedBytes();
    ResultSet abandoned = Jdbc.firstRow(connection, Jdbc.HUGE);
    assertThat(memory.reservedBytes()).isGreaterThan(tables);
    abandoned.close();
    assertThat(memory.reservedBytes()).isEqualTo(tables);
    Jdbc.firstRow(connection, Jdbc.HUGE);

    connection.close();

    assertThat(memory.reservedBytes() + memory.reclaimableBytes()).isZero();
    assertThat(Thread.getAllStackTraces().keySet())
        .filteredOn(thread -> thread.getName().startsWith("sluice"))
        .isSubsetOf(before);
  }

  private static void outcome(Future<?> task) throws Throwable {
    try {
      task.get();
    } catch (ExecutionException e) {
      throw e.getCause();
    }
  }
}
