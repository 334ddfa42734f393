package dev.sluice.sqltests;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.adapter.session.Access;
import dev.sluice.adapter.session.Session;
import dev.sluice.adapter.session.Settings;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;

/** A JDBC connection to Sluice that checks, as it closes, that no memory is left behind. */
public final class TestDatabase implements AutoCloseable {
  private final Connection connection;

  /** Shares the connection's engine, and keeps it open to be looked at. */
  private final Session observer;

  /**
   * Opens a folder, which nothing else may have open with the same threads and memory limit.
   *
   * @param settings as in a URL, such as {@code threads=2;batchRows=7}
   */
  public TestDatabase(Path folder, String settings) throws SQLException {
    connection = DriverManager.getConnection("jdbc:sluice:" + folder + ";" + settings);
    Settings parsed = Settings.defaults();
    for (String setting : settings.split(";")) {
      String[] parts = setting.split("=", 2);
      parsed = setting.isEmpty() ? parsed : parsed.with(parts[0], parts[1]);
    }
    observer = Session.open(folder, parsed, Access.FULL);
  }

  public Connection connection() {
    return connection;
  }

  /** Another session on the connection's engine. */
  public Session session() {
    return observer;
  }

  public void execute(String... statements) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      for (String sql : statements) {
        statement.execute(sql);
      }
    }
  }

  public QueryResult query(String sql) throws SQLException {
    return QueryResult.of(connection, sql);
  }

  @Override
  public void close() throws SQLException {
    try (observer) {
      connection.close();
      assertThat(observer.memory().reservedBytes()).as("bytes still reserved").isZero();
    }
  }
}
