package dev.sluice.sqltests;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The second engine, set up to mean what Sluice means, and the comparison with it. */
public final class DuckDb implements AutoCloseable {
  private final Connection connection = DriverManager.getConnection("jdbc:duckdb:");
  private final Map<String, QueryResult> answers = new HashMap<>();

  public DuckDb() throws SQLException {
    execute(
        "SET threads = 1",
        "SET integer_division = true",
        "SET default_null_order = 'nulls_last_on_asc_first_on_desc'");
  }

  public Connection connection() {
    return connection;
  }

  public void execute(String... statements) throws SQLException {
    answers.clear();
    try (Statement statement = connection.createStatement()) {
      for (String sql : statements) {
        statement.execute(sql);
      }
    }
  }

  /** Writes every table to a Parquet file of its name, for Sluice to read. */
  public void export(Path folder) throws SQLException {
    for (List<Object> row : QueryResult.of(connection, "SHOW TABLES").rows()) {
      Path file = folder.resolve(row.get(0) + ".parquet");
      execute("COPY \"%s\" TO '%s'".formatted(row.get(0), file));
    }
  }

  /** Asserts that Sluice gives DuckDB's rows, and in its order if the query has one. */
  public void assertSameRows(TestDatabase sluice, String sql) throws SQLException {
    if (!answers.containsKey(sql)) {
      answers.put(sql, QueryResult.of(connection, sql));
    }
    sluice.query(sql).assertMatches(answers.get(sql), sql);
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }
}
