package dev.sluice.sqltests.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.adapter.session.Session;
import dev.sluice.runtime.Engine;
import dev.sluice.runtime.Exchanges;
import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.spill.SpillSpace;
import dev.sluice.sqltests.QueryResult;
import dev.sluice.sqltests.TestDatabase;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.atomic.AtomicLong;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** A JDBC connection whose engine can be watched, and whose disk and memory can be made to fail. */
final class Rig implements AutoCloseable {
  private final TestDatabase database;
  private final Session session;
  private final FaultyDisk disk;

  /** The settings are as in a URL. */
  Rig(Path folder, String settings) throws SQLException {
    database = new TestDatabase(folder, settings);
    session = database.session();
    Path temp = session.settings().tempDirectory();
    disk = new FaultyDisk(temp);
    Engine engine = session.engine();
    session.runQueriesWith(
        (query, options, ignored) ->
            engine.start(query.plan(), options, new SpillSpace(temp, disk), Exchanges.NONE));
  }

  Connection connection() {
    return database.connection();
  }

  void execute(String... statements) throws SQLException {
    database.execute(statements);
  }

  QueryResult query(String sql) throws SQLException {
    return database.query(sql);
  }

  /** The only value of a query, as text. */
  String value(String sql) throws SQLException {
    return String.valueOf(query(sql).rows().get(0).get(0));
  }

  MemoryPool memory() {
    return session.memory();
  }

  FaultyDisk disk() {
    return disk;
  }

  /** Runs an action in place of the start of the n-th allocation from now, counted from 0. */
  AtomicLong atAllocation(long n, Runnable action) {
    AtomicLong count = new AtomicLong();
    memory()
        .observeAllocations(
            owner -> {
              if (count.getAndIncrement() == n) {
                action.run();
              }
            });
    return count;
  }

  void assertHoldsNothing() {
    assertThat(memory().reservedBytes()).as("bytes still reserved").isZero();
    assertThat(disk.openFiles()).as("temporary files still open").isZero();
  }

  static void cancel(Statement statement) {
    try {
      statement.cancel();
    } catch (SQLException e) {
      throw new AssertionError(e);
    }
  }

  static void assertFails(String sqlState, String cause, ThrowingCallable action) {
    assertThatThrownBy(action)
        .isInstanceOfSatisfying(
            SQLException.class,
            failure -> {
              assertThat(failure.getMessage()).contains(cause);
              assertThat(failure.getSQLState()).isEqualTo(sqlState);
            });
  }

  @Override
  public void close() throws SQLException {
    database.close();
  }
}
