package dev.sluice.adapter.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Short ways to use a connection in a test. */
final class Jdbc {
  /** Far more work than any test waits for, all of it inside joins. */
  static final String ENDLESS =
      "SELECT count(*) FROM numbers a, numbers b, numbers c, numbers d WHERE (a.n * b.n + c.n * d.n) % 7 = 3";

  /** A billion rows, of which the first come at once. */
  static final String HUGE = "SELECT a.n, b.n, c.n FROM numbers a, numbers b, numbers c";

  private Jdbc() {}

  /** A connection with a table {@code numbers}, whose {@code n} runs from 0 to 999. */
  static Connection withNumbers(String url) throws SQLException {
    Connection connection = DriverManager.getConnection(url);
    execute(
        connection,
        """
        CREATE TABLE numbers AS
        WITH digits (d) AS (VALUES 0, 1, 2, 3, 4, 5, 6, 7, 8, 9)
        SELECT 100 * a.d + 10 * b.d + c.d AS n FROM digits a, digits b, digits c""");
    return connection;
  }

  static void execute(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  /** A result that stands on its first row, and closes with its connection. */
  static ResultSet firstRow(Connection connection, String sql) throws SQLException {
    ResultSet result = connection.createStatement().executeQuery(sql);
    assertThat(result.next()).isTrue();
    return result;
  }

  /** The named columns of each row, joined by spaces. */
  static List<String> rows(ResultSet result, String... labels) throws SQLException {
    List<String> rows = new ArrayList<>();
    while (result.next()) {
      StringJoiner row = new StringJoiner(" ");
      for (String label : labels) {
        row.add(result.getString(label));
      }
      rows.add(row.toString());
    }
    return rows;
  }

  static void assertFails(String sqlState, ThrowingCallable action) {
    assertThatThrownBy(action)
        .isInstanceOfSatisfying(
            SQLException.class,
            failure ->
                assertThat(failure.getSQLState()).as(failure.getMessage()).isEqualTo(sqlState));
  }
}
