package dev.sluice.sqltests.fuzz;

import dev.sluice.sqltests.postgres.PostgresServer;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.Collections;
import java.util.StringJoiner;

/** PostgreSQL, which the query fuzzer asks when Sluice and DuckDB disagree. */
final class Arbiter implements AutoCloseable {
  private final PostgresServer server = new PostgresServer();
  private final Connection postgres = server.connect();

  /** Copied only when a question comes, which most rounds never have. */
  private DataSet loaded;

  Arbiter() throws IOException, SQLException {
    execute("CREATE AGGREGATE min(boolean) (SFUNC = booland_statefunc, STYPE = boolean)");
    execute("CREATE AGGREGATE max(boolean) (SFUNC = boolor_statefunc, STYPE = boolean)");
  }

  /** Answers a query on tables that {@code duckDb} holds. */
  Answer ask(String sql, boolean isOrdered, DataSet data, Connection duckDb) {
    try {
      if (loaded != data) {
        for (DataSet.Table table : data.tables()) {
          copy(table.name(), duckDb);
        }
        execute("ANALYZE");
        loaded = data;
      }
    } catch (SQLException e) {
      throw new IllegalStateException("Cannot copy the tables to PostgreSQL", e);
    }
    return Answer.of(postgres, translate(sql), isOrdered);
  }

  /** PostgreSQL names two types otherwise, and infers none for some quoted arguments. */
  private static String translate(String sql) {
    return sql.replace("TINYINT", "SMALLINT")
        .replace("DOUBLE", "FLOAT8")
        .replaceAll("(lag|lead|_value)\\(('[^']*')", "$1($2::text");
  }

  private void copy(String table, Connection duckDb) throws SQLException {
    StringJoiner columns = new StringJoiner(", ");
    int width = 0;
    try (Statement statement = duckDb.createStatement();
        ResultSet described = statement.executeQuery("DESCRIBE " + table)) {
      for (; described.next(); width++) {
        columns.add(described.getString(1) + " " + described.getString(2).replace("FLOAT", "REAL"));
      }
    }
    execute("DROP TABLE IF EXISTS " + table);
    execute(translate("CREATE TABLE %s (%s)".formatted(table, columns)));
    String marks = String.join(", ", Collections.nCopies(width, "?"));
    try (Statement statement = duckDb.createStatement();
        ResultSet rows = statement.executeQuery("SELECT COLUMNS(*)::VARCHAR FROM " + table);
        PreparedStatement insert =
            postgres.prepareStatement("INSERT INTO %s VALUES (%s)".formatted(table, marks))) {
      while (rows.next()) {
        for (int column = 1; column <= width; column++) {
          insert.setObject(column, rows.getString(column), Types.OTHER);
        }
        insert.addBatch();
      }
      insert.executeBatch();
    }
  }

  private void execute(String sql) throws SQLException {
    try (Statement statement = postgres.createStatement()) {
      statement.execute(sql);
    }
  }

  @Override
  public void close() throws SQLException {
    try (server) {
      postgres.close();
    }
  }
}
