package dev.sluice.adapter.jdbc;

import dev.sluice.adapter.client.Cursor;
import dev.sluice.adapter.client.SqlErrors;
import dev.sluice.adapter.session.Cancellation;
import dev.sluice.adapter.session.Result;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Runs SQL. One thread executes at a time; any thread may cancel or close. */
class JdbcStatement extends StatementOptions {
  /** What a caller is ready to receive. */
  enum Expected {
    ROWS,
    COUNT,
    EITHER
  }

  /** SQL with the values of its parameters. */
  record Call(String sql, List<@Nullable Object> parameters) {}

  private final JdbcConnection connection;
  private final List<Call> batch = new ArrayList<>();
  private volatile Cancellation cancellation = new Cancellation();
  private volatile @Nullable JdbcResultSet result;
  private volatile boolean closed;
  private long updateCount = -1;

  JdbcStatement(JdbcConnection connection) {
    this.connection = connection;
  }

  @Override
  public final ResultSet executeQuery(String sql) throws SQLException {
    return query(plain(sql));
  }

  @Override
  public final long executeLargeUpdate(String sql) throws SQLException {
    return update(plain(sql));
  }

  @Override
  public final boolean execute(String sql) throws SQLException {
    return run(plain(sql), Expected.EITHER, begin()) != null;
  }

  @Override
  public final void addBatch(String sql) throws SQLException {
    addToBatch(plain(sql));
  }

  @Override
  public final void clearBatch() throws SQLException {
    checkOpen();
    batch.clear();
  }

  @Override
  public final long[] executeLargeBatch() throws SQLException {
    Cancellation whole = begin();
    long[] counts = new long[batch.size()];
    int done = 0;
    try {
      for (; done < counts.length; done++) {
        run(batch.get(done), Expected.COUNT, whole);
        counts[done] = updateCount;
      }
      return counts;
    } catch (SQLException e) {
      throw new BatchUpdateException(
          e.getMessage(), e.getSQLState(), 0, Arrays.copyOf(counts, done), e);
    } finally {
      batch.clear();
    }
  }

  @Override
  public final void cancel() throws SQLException {
    checkOpen();
    cancellation.cancel();
  }

  @Override
  public final @Nullable ResultSet getResultSet() throws SQLException {
    checkOpen();
    return result;
  }

  @Override
  public final long getLargeUpdateCount() throws SQLException {
    checkOpen();
    return updateCount;
  }

  @Override
  public final boolean getMoreResults() throws SQLException {
    return getMoreResults(CLOSE_CURRENT_RESULT);
  }

  @Override
  public final boolean getMoreResults(int current) throws SQLException {
    checkOpen();
    if (current == KEEP_CURRENT_RESULT) {
      throw SqlErrors.unsupported("several open results of one statement");
    }
    forgetResult();
    return false;
  }

  @Override
  public final Connection getConnection() throws SQLException {
    checkOpen();
    return connection;
  }

  @Override
  public final boolean isClosed() {
    return closed;
  }

  @Override
  public final void close() {
    closed = true;
    if (result == null) {
      cancellation.cancel();
    }
    forgetResult();
    connection.forget(this);
  }

  /** The call for SQL that is passed to an execute method. */
  Call plain(String sql) throws SQLException {
    if (sql == null) {
      throw SqlErrors.invalid("The SQL is null");
    }
    return new Call(sql, List.of());
  }

  final void addToBatch(Call call) throws SQLException {
    checkOpen();
    batch.add(call);
  }

  final ResultSet query(Call call) throws SQLException {
    return Objects.requireNonNull(run(call, Expected.ROWS, begin()));
  }

  final long update(Call call) throws SQLException {
    run(call, Expected.COUNT, begin());
    return updateCount;
  }

  /** Ends the last execution, and starts the clock of the next. */
  final Cancellation begin() throws SQLException {
    forgetResult();
    Cancellation next = new Cancellation(Duration.ofSeconds(getQueryTimeout()));
    cancellation = next;
    // A close on another thread either is seen here, or sees the new cancellation.
    checkOpen();
    return next;
  }

  /** Runs a statement, and gives its rows if it has any. */
  final @Nullable ResultSet run(Call call, Expected expected, Cancellation stop)
      throws SQLException {
    Result outcome =
        SqlErrors.call(() -> connection.backend().execute(call.sql(), call.parameters(), stop));
    if (outcome instanceof Result.Count count) {
      connection.noteChange();
      if (expected == Expected.ROWS) {
        throw new SQLException("The statement ran, but gives no rows: use execute", "02000");
      }
      updateCount = count.rows();
      return null;
    }
    return open(
        new Cursor((Result.Rows) outcome, stop, expected == Expected.COUNT ? 1 : maxRows()),
        expected);
  }

  final void resultClosed() {
    if (closesOnCompletion()) {
      close();
    }
  }

  private ResultSet open(Cursor cursor, Expected expected) throws SQLException {
    JdbcResultSet rows = new JdbcResultSet(this, cursor, fetchSize());
    result = rows;
    try {
      checkOpen();
      if (expected == Expected.COUNT) {
        throw new SQLException("The statement gives rows, not a count: use executeQuery", "07003");
      }
      // Most failures come before the first row, and callers expect them from execute.
      SqlErrors.call(cursor::hasNext);
      return rows;
    } catch (SQLException e) {
      rows.release();
      result = null;
      throw e;
    }
  }

  private void forgetResult() {
    JdbcResultSet last = result;
    result = null;
    updateCount = -1;
    if (last != null) {
      last.release();
    }
  }
}
