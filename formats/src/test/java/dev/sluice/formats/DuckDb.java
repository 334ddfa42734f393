package dev.sluice.formats;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** The second engine, which writes files for us to read and reads those that we write. */
public final class DuckDb {
  private DuckDb() {}

  /** Runs statements; returns the first value of the last one's result, if it has one. */
  public static Object run(String sql, Object... arguments) {
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = connection.createStatement()) {
      if (!statement.execute(sql.formatted(arguments))) {
        return null;
      }
      ResultSet rows = statement.getResultSet();
      return rows.next() ? rows.getObject(1) : null;
    } catch (SQLException e) {
      throw new AssertionError(e);
    }
  }

  /** Writes a query's rows as Parquet, and makes the folders above the file. */
  public static Path write(Path file, String query) {
    try {
      Files.createDirectories(file.getParent());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    run("COPY (%s) TO '%s' (FORMAT parquet)", query, file);
    return file;
  }
}
