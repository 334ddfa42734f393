package dev.sluice.adapter.jdbc;

import dev.sluice.adapter.client.Listing;
import dev.sluice.adapter.client.SqlErrors;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A statement's options, and the many spellings of its few ways to execute. */
abstract class StatementOptions extends Unwrappable implements Statement {
  private long maxRows;
  private int timeoutSeconds;
  private int fetchSize;
  private boolean poolable;
  private boolean closesOnCompletion;

  final void checkOpen() throws SQLException {
    if (isClosed()) {
      throw SqlErrors.wrongState("The statement is closed");
    }
  }

  static int saturated(long count) {
    return (int) Math.min(count, Integer.MAX_VALUE);
  }

  final long maxRows() {
    return maxRows;
  }

  final int fetchSize() {
    return fetchSize;
  }

  final boolean closesOnCompletion() {
    return closesOnCompletion;
  }

  @Override
  public final long getLargeMaxRows() throws SQLException {
    checkOpen();
    return maxRows;
  }

  @Override
  public final void setLargeMaxRows(long max) throws SQLException {
    checkOpen();
    SqlErrors.requireNotNegative("maximum of rows", max);
    maxRows = max;
  }

  @Override
  public final int getMaxRows() throws SQLException {
    return saturated(getLargeMaxRows());
  }

  @Override
  public final void setMaxRows(int max) throws SQLException {
    setLargeMaxRows(max);
  }

  @Override
  public final int getQueryTimeout() throws SQLException {
    checkOpen();
    return timeoutSeconds;
  }

  @Override
  public final void setQueryTimeout(int seconds) throws SQLException {
    checkOpen();
    SqlErrors.requireNotNegative("timeout", seconds);
    timeoutSeconds = seconds;
  }

  @Override
  public final int getFetchSize() throws SQLException {
    checkOpen();
    return fetchSize;
  }

  @Override
  public final void setFetchSize(int rows) throws SQLException {
    checkOpen();
    SqlErrors.requireNotNegative("fetch size", rows);
    fetchSize = rows;
  }

  @Override
  public final boolean isPoolable() throws SQLException {
    checkOpen();
    return poolable;
  }

  @Override
  public final void setPoolable(boolean poolable) throws SQLException {
    checkOpen();
    this.poolable = poolable;
  }

  @Override
  public final boolean isCloseOnCompletion() throws SQLException {
    checkOpen();
    return closesOnCompletion;
  }

  @Override
  public final void closeOnCompletion() throws SQLException {
    checkOpen();
    closesOnCompletion = true;
  }

  @Override
  public final int getMaxFieldSize() {
    return 0;
  }

  @Override
  public final void setMaxFieldSize(int max) throws SQLException {
    if (max != 0) {
      throw SqlErrors.unsupported("a maximum field size");
    }
  }

  /** The parser always understands JDBC's escapes. */
  @Override
  public final void setEscapeProcessing(boolean enable) throws SQLException {
    checkOpen();
  }

  @Override
  public final @Nullable SQLWarning getWarnings() throws SQLException {
    checkOpen();
    return null;
  }

  @Override
  public final void clearWarnings() throws SQLException {
    checkOpen();
  }

  @Override
  public final void setCursorName(String name) throws SQLException {
    throw SqlErrors.unsupported("named cursors");
  }

  /** Only a hint, in JDBC's words. */
  @Override
  public final void setFetchDirection(int direction) throws SQLException {
    checkOpen();
  }

  @Override
  public final int getFetchDirection() {
    return ResultSet.FETCH_FORWARD;
  }

  @Override
  public final int getResultSetType() {
    return ResultSet.TYPE_FORWARD_ONLY;
  }

  @Override
  public final int getResultSetConcurrency() {
    return ResultSet.CONCUR_READ_ONLY;
  }

  @Override
  public final int getResultSetHoldability() {
    return ResultSet.HOLD_CURSORS_OVER_COMMIT;
  }

  @Override
  public final int getUpdateCount() throws SQLException {
    return saturated(getLargeUpdateCount());
  }

  @Override
  public final int[] executeBatch() throws SQLException {
    return Arrays.stream(executeLargeBatch()).mapToInt(StatementOptions::saturated).toArray();
  }

  @Override
  public final int executeUpdate(String sql) throws SQLException {
    return saturated(executeLargeUpdate(sql));
  }

  /** No column generates keys, so the methods that ask for them run as the plain ones do. */
  @Override
  public final ResultSet getGeneratedKeys() throws SQLException {
    checkOpen();
    return new JdbcResultSet(Listing.empty("GENERATED_KEY"));
  }

  @Override
  public final int executeUpdate(String sql, int generatedKeys) throws SQLException {
    return executeUpdate(sql);
  }

  @Override
  public final int executeUpdate(String sql, int[] keyColumns) throws SQLException {
    return executeUpdate(sql);
  }

  @Override
  public final int executeUpdate(String sql, String[] keyColumns) throws SQLException {
    return executeUpdate(sql);
  }

  @Override
  public final boolean execute(String sql, int generatedKeys) throws SQLException {
    return execute(sql);
  }

  @Override
  public final boolean execute(String sql, int[] keyColumns) throws SQLException {
    return execute(sql);
  }

  @Override
  public final boolean execute(String sql, String[] keyColumns) throws SQLException {
    return execute(sql);
  }
}
