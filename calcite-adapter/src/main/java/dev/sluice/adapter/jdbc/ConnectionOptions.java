package dev.sluice.adapter.jdbc;

import dev.sluice.adapter.client.SqlErrors;
import dev.sluice.adapter.client.Transaction;
import java.sql.Array;
import java.sql.Blob;
import java.sql.CallableStatement;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLWarning;
import java.sql.SQLXML;
import java.sql.Savepoint;
import java.sql.Statement;
import java.sql.Struct;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** A connection's options. */
abstract class ConnectionOptions extends Unwrappable implements Connection {
  private final Properties clientInfo = new Properties();
  private final Transaction transaction = new Transaction();
  private volatile boolean readOnly;

  final void checkOpen() throws SQLException {
    if (isClosed()) {
      throw new SQLNonTransientConnectionException("The connection is closed", "08003");
    }
  }

  final void noteChange() {
    transaction.noteChange();
  }

  @Override
  public final boolean getAutoCommit() throws SQLException {
    checkOpen();
    return transaction.autoCommit();
  }

  @Override
  public final void setAutoCommit(boolean autoCommit) throws SQLException {
    checkOpen();
    transaction.setAutoCommit(autoCommit);
  }

  @Override
  public final void commit() throws SQLException {
    checkOpen();
    transaction.commit();
  }

  @Override
  public final void rollback() throws SQLException {
    checkOpen();
    SqlErrors.run(transaction::rollback);
  }

  @Override
  public final int getTransactionIsolation() {
    return TRANSACTION_NONE;
  }

  @Override
  public final void setTransactionIsolation(int level) throws SQLException {
    checkOpen();
  }

  @Override
  public final boolean isReadOnly() throws SQLException {
    checkOpen();
    return readOnly;
  }

  /** Only a hint, in JDBC's words. */
  @Override
  public final void setReadOnly(boolean readOnly) throws SQLException {
    checkOpen();
    this.readOnly = readOnly;
  }

  @Override
  public final @Nullable String getCatalog() {
    return null;
  }

  /** JDBC tells a driver without catalogs to ignore this. */
  @Override
  public final void setCatalog(String catalog) throws SQLException {
    checkOpen();
  }

  @Override
  public final @Nullable String getSchema() {
    return null;
  }

  /** JDBC tells a driver without schemas to ignore this. */
  @Override
  public final void setSchema(String schema) throws SQLException {
    checkOpen();
  }

  @Override
  public final int getHoldability() {
    return ResultSet.HOLD_CURSORS_OVER_COMMIT;
  }

  @Override
  public final void setHoldability(int holdability) throws SQLException {
    if (holdability != getHoldability()) {
      throw SqlErrors.unsupported("closing results at a commit");
    }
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

  /** JDBC's escapes are part of Sluice's own SQL. */
  @Override
  public final String nativeSQL(String sql) throws SQLException {
    checkOpen();
    return sql;
  }

  @Override
  public final Properties getClientInfo() {
    return (Properties) clientInfo.clone();
  }

  @Override
  public final @Nullable String getClientInfo(String name) {
    return clientInfo.getProperty(name);
  }

  @Override
  public final void setClientInfo(String name, @Nullable String value) {
    clientInfo.compute(name, (key, old) -> value);
  }

  @Override
  public final void setClientInfo(Properties properties) {
    clientInfo.clear();
    clientInfo.putAll(properties);
  }

  @Override
  public final int getNetworkTimeout() {
    return 0;
  }

  @Override
  public final void setNetworkTimeout(Executor executor, int millis) throws SQLException {
    throw SqlErrors.unsupported("a network timeout; set a query timeout");
  }

  @Override
  public final Map<String, Class<?>> getTypeMap() {
    return new HashMap<>();
  }

  @Override
  public final void setTypeMap(Map<String, Class<?>> map) throws SQLException {
    throw SqlErrors.unsupported("user-defined types");
  }

  @Override
  public final Statement createStatement(int type, int concurrency) throws SQLException {
    requirePlainResults(type, concurrency);
    return createStatement();
  }

  @Override
  public final Statement createStatement(int type, int concurrency, int holdability)
      throws SQLException {
    return createStatement(type, concurrency);
  }

  @Override
  public final PreparedStatement prepareStatement(String sql, int type, int concurrency)
      throws SQLException {
    requirePlainResults(type, concurrency);
    return prepareStatement(sql);
  }

  @Override
  public final PreparedStatement prepareStatement(
      String sql, int type, int concurrency, int holdability) throws SQLException {
    return prepareStatement(sql, type, concurrency);
  }

  @Override
  public final PreparedStatement prepareStatement(String sql, int generatedKeys)
      throws SQLException {
    return prepareStatement(sql);
  }

  @Override
  public final PreparedStatement prepareStatement(String sql, int[] keyColumns)
      throws SQLException {
    return prepareStatement(sql);
  }

  @Override
  public final PreparedStatement prepareStatement(String sql, String[] keyColumns)
      throws SQLException {
    return prepareStatement(sql);
  }

  @Override
  public final CallableStatement prepareCall(String sql) throws SQLException {
    throw SqlErrors.unsupported("stored procedures");
  }

  @Override
  public final CallableStatement prepareCall(String sql, int type, int concurrency)
      throws SQLException {
    return prepareCall(sql);
  }

  @Override
  public final CallableStatement prepareCall(String sql, int type, int concurrency, int holdability)
      throws SQLException {
    return prepareCall(sql);
  }

  @Override
  public final Savepoint setSavepoint() throws SQLException {
    throw SqlErrors.unsupported("savepoints");
  }

  @Override
  public final Savepoint setSavepoint(String name) throws SQLException {
    throw SqlErrors.unsupported("savepoints");
  }

  @Override
  public final void rollback(Savepoint savepoint) throws SQLException {
    throw SqlErrors.unsupported("savepoints");
  }

  @Override
  public final void releaseSavepoint(Savepoint savepoint) throws SQLException {
    throw SqlErrors.unsupported("savepoints");
  }

  @Override
  public final Blob createBlob() throws SQLException {
    throw SqlErrors.unsupported("createBlob; use setBytes");
  }

  @Override
  public final Clob createClob() throws SQLException {
    throw SqlErrors.unsupported("createClob; use setString");
  }

  @Override
  public final NClob createNClob() throws SQLException {
    throw SqlErrors.unsupported("createNClob; use setString");
  }

  @Override
  public final SQLXML createSQLXML() throws SQLException {
    throw SqlErrors.unsupported("XML");
  }

  @Override
  public final Array createArrayOf(String typeName, Object[] elements) throws SQLException {
    throw SqlErrors.unsupported("ARRAY");
  }

  @Override
  public final Struct createStruct(String typeName, Object[] attributes) throws SQLException {
    throw SqlErrors.unsupported("STRUCT");
  }

  private static void requirePlainResults(int type, int concurrency) throws SQLException {
    if (type != ResultSet.TYPE_FORWARD_ONLY || concurrency != ResultSet.CONCUR_READ_ONLY) {
      throw SqlErrors.unsupported("results that scroll or can be changed");
    }
  }
}
