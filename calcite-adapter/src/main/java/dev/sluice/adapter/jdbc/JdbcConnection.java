package dev.sluice.adapter.jdbc;

import dev.sluice.adapter.client.Address;
import dev.sluice.adapter.client.Backend;
import dev.sluice.adapter.client.LocalBackend;
import dev.sluice.adapter.session.Access;
import dev.sluice.adapter.session.Cancellation;
import dev.sluice.adapter.session.Prepared;
import dev.sluice.adapter.session.Session;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;

/** A connection: a backend and the statements that are open on it. Any thread may use it. */
public final class JdbcConnection extends ConnectionOptions {
  private final Address address;
  private final Backend backend;
  private final Set<JdbcStatement> statements = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean closed = new AtomicBoolean();

  /** A connection that owns the backend. */
  public JdbcConnection(Address address, Backend backend) {
    this.address = address;
    this.backend = backend;
  }

  public static JdbcConnection open(Address address) throws SQLException {
    return new JdbcConnection(address, SqlErrors.call(() -> connect(address)));
  }

  /** The backend for an address, for callers that do without JDBC. */
  public static Backend connect(Address address) {
    return new LocalBackend(Session.open(address.folder(), address.settings(), Access.FULL));
  }

  @Override
  public Statement createStatement() throws SQLException {
    return remember(new JdbcStatement(this));
  }

  @Override
  public PreparedStatement prepareStatement(String sql) throws SQLException {
    checkOpen();
    if (sql == null) {
      throw SqlErrors.invalid("The SQL is null");
    }
    Prepared prepared = SqlErrors.call(() -> backend.prepare(sql, new Cancellation()));
    return remember(new JdbcPreparedStatement(this, prepared));
  }

  @Override
  public DatabaseMetaData getMetaData() throws SQLException {
    checkOpen();
    return new JdbcDatabaseMetaData(this, address);
  }

  @Override
  public boolean isValid(int seconds) throws SQLException {
    SqlErrors.requireNotNegative("timeout", seconds);
    return !isClosed() && backend.isAlive(Duration.ofSeconds(seconds));
  }

  @Override
  public boolean isClosed() {
    return closed.get();
  }

  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      try (backend) {
        statements.forEach(JdbcStatement::close);
      }
    }
  }

  @Override
  public void abort(Executor executor) {
    executor.execute(this::close);
  }

  Backend backend() {
    return backend;
  }

  void forget(JdbcStatement statement) {
    statements.remove(statement);
  }

  private <S extends JdbcStatement> S remember(S statement) throws SQLException {
    statements.add(statement);
    // A close on another thread either is seen here, or sees the statement.
    if (isClosed()) {
      forget(statement);
    }
    checkOpen();
    return statement;
  }
}
