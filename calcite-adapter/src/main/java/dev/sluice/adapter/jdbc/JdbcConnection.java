package dev.sluice.adapter.jdbc;

import dev.sluice.adapter.client.Address;
import dev.sluice.adapter.client.Backend;
import dev.sluice.adapter.client.Connector;
import dev.sluice.adapter.client.LocalBackend;
import dev.sluice.adapter.client.SqlErrors;
import dev.sluice.adapter.remote.RemoteBackend;
import dev.sluice.adapter.session.Access;
import dev.sluice.adapter.session.Cancellation;
import dev.sluice.adapter.session.Prepared;
import dev.sluice.adapter.session.Session;
import dev.sluice.api.SluiceConnection;
import dev.sluice.formats.arrow.ArrowTable;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.jspecify.annotations.Nullable;

/** A connection: a backend and the statements that are open on it. Any thread may use it. */
public final class JdbcConnection extends ConnectionOptions implements SluiceConnection {
  private final Address address;
  private final Backend backend;
  private final Set<JdbcStatement> statements = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean closed = new AtomicBoolean();

  private JdbcConnection(Address address, Backend backend) {
    this.address = address;
    this.backend = backend;
  }

  /** The service through which the driver opens connections. */
  public static final class Provider implements Connector {
    @Override
    public Connection open(Address address) throws SQLException {
      return new JdbcConnection(address, SqlErrors.call(() -> connect(address)));
    }
  }

  /** The backend for an address, for callers that do without JDBC. */
  public static Backend connect(Address address) {
    return address.isServer()
        ? new RemoteBackend(address)
        : new LocalBackend(
            Session.open(address.folder(), address.settings(), Access.FULL, address.user()));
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
  public void register(
      String name, List<VectorSchemaRoot> batches, @Nullable DictionaryProvider dictionaries)
      throws SQLException {
    checkOpen();
    if (!(backend instanceof LocalBackend local)) {
      throw SqlErrors.unsupported("registering Arrow data on a server");
    }
    SqlErrors.run(
        () -> {
          ArrowTable table = new ArrowTable(name, batches, dictionaries);
          if (table.fields().isEmpty()) {
            throw new SluiceException(ErrorCode.INVALID_ARGUMENT, "An Arrow table needs a column");
          }
          local.session().register(name, table);
        });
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
