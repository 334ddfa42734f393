package dev.sluice.adapter.jdbc;

import static dev.sluice.adapter.jdbc.Jdbc.assertFails;
import static dev.sluice.adapter.jdbc.Jdbc.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.StringReader;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLSyntaxErrorException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Instant;
import java.util.Calendar;
import java.util.List;
import java.util.TimeZone;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class StatementTest {
  private Connection connection;

  @BeforeEach
  void connect() throws SQLException {
    connection = Jdbc.withNumbers("jdbc:sluice:");
  }

  @AfterEach
  void close() throws SQLException {
    connection.close();
  }

  @Test
  void tellsRowsFromCounts() throws SQLException {
    Statement statement = connection.createStatement();

    assertThat(statement.execute("INSERT INTO numbers VALUES (1000), (1001)")).isFalse();
    assertThat(statement.getUpdateCount()).isEqualTo(2);
    assertThat(statement.execute("SELECT max(n) AS n FROM numbers")).isTrue();
    ResultSet result = statement.getResultSet();
    assertThat(rows(result, "n")).containsExactly("1001");
    assertThat(statement.getMoreResults()).isFalse();
    assertThat(statement.getUpdateCount()).isEqualTo(-1);
    assertThat(result.isClosed()).isTrue();
    assertFails("07003", () -> statement.executeUpdate("SELECT 1"));
    assertFails("02000", () -> statement.executeQuery("DROP TABLE numbers"));
  }

  @Test
  void failuresHaveTheirStatesAndClasses() throws SQLException {
    Statement statement = connection.createStatement();

    assertThatThrownBy(() -> statement.execute("SELECT FROM"))
        .isInstanceOf(SQLSyntaxErrorException.class)
        .hasMessageContaining("line 1");
    assertFails("42P01", () -> statement.execute("SELECT * FROM nowhere"));
    assertFails("22012", () -> statement.execute("SELECT sum(1 / n) FROM numbers"));
    assertFails("42703", () -> connection.prepareStatement("SELECT m FROM numbers"));
    assertFails("08001", () -> DriverManager.getConnection("jdbc:sluice:no/such/folder"));
    assertFails("22023", () -> DriverManager.getConnection("jdbc:sluice:;treads=2"));
  }

  @Test
  void parametersTakeAnyFittingClass() throws SQLException {
    PreparedStatement statement = connection.prepareStatement("SELECT n FROM numbers WHERE n = ?");

    assertThat(statement.getParameterMetaData().getParameterType(1)).isEqualTo(Types.INTEGER);
    assertThat(statement.getMetaData().getColumnLabel(1)).isEqualTo("n");
    assertFails("07001", statement::executeQuery);
    for (Object seven :
        List.of((byte) 7, 7L, "7", 7.0, new BigDecimal("7.00"), BigInteger.valueOf(7), '7')) {
      statement.setObject(1, seven);
      assertThat(rows(statement.executeQuery(), "n"))
          .as(seven.getClass().getName())
          .containsExactly("7");
    }
    statement.setObject(1, "8", Types.INTEGER);
    assertThat(rows(statement.executeQuery(), "n")).containsExactly("8");
    statement.setNull(1, Types.INTEGER);
    assertThat(rows(statement.executeQuery(), "n")).isEmpty();
    assertFails("07009", () -> statement.setInt(2, 0));
    assertFails("0A000", () -> statement.setObject(1, new Object()));
  }

  @Test
  void aParameterIsNotRoundedToFitAComparison() throws SQLException {
    PreparedStatement statement =
        connection.prepareStatement("SELECT count(*) AS c FROM numbers WHERE n < ?");

    statement.setDouble(1, 2.4);
    assertThat(rows(statement.executeQuery(), "c")).containsExactly("3");
    statement.setLong(1, Long.MAX_VALUE);
    assertThat(rows(statement.executeQuery(), "c")).containsExactly("1000");
  }

  @Test
  void timesAndStreamsArriveWhole() throws SQLException {
    Jdbc.execute(
        connection,
        "CREATE TABLE t (local_time TIMESTAMP, moment TIMESTAMP WITH TIME ZONE, note VARCHAR)");
    PreparedStatement insert = connection.prepareStatement("INSERT INTO t VALUES (?, ?, ?)");
    Timestamp noon = Timestamp.from(Instant.parse("2024-01-01T12:00:00.000001Z"));
    Calendar tokyo = Calendar.getInstance(TimeZone.getTimeZone("Asia/Tokyo"));
    insert.setTimestamp(1, noon, tokyo);
    insert.setTimestamp(2, noon, tokyo);
    insert.setCharacterStream(3, new StringReader("only five"), 4);

    assertThat(insert.executeUpdate()).isOne();
    assertThat(
            rows(
                connection.createStatement().executeQuery("SELECT * FROM t"),
                "local_time",
                "moment",
                "note"))
        .containsExactly("2024-01-01 21:00:00.000001 2024-01-01 12:00:00.000001+00 only");
  }

  @Test
  void aBatchStopsAtItsFirstFailureAndSaysHowFarItCame() throws SQLException {
    PreparedStatement insert = connection.prepareStatement("INSERT INTO numbers VALUES (?)");
    for (String value : List.of("1000", "1001", "many", "1003")) {
      insert.setString(1, value);
      insert.addBatch();
    }

    assertThatThrownBy(insert::executeBatch)
        .isInstanceOfSatisfying(
            BatchUpdateException.class,
            failure -> assertThat(failure.getUpdateCounts()).containsExactly(1, 1));
    assertThat(insert.executeBatch()).isEmpty();
    assertThat(Jdbc.firstRow(connection, "SELECT max(n) FROM numbers").getInt(1)).isEqualTo(1001);
  }

  @Test
  void aRollbackNeverPretends() throws SQLException {
    connection.setAutoCommit(false);
    Jdbc.execute(connection, "SELECT 1");
    connection.rollback();
    Jdbc.execute(connection, "INSERT INTO numbers VALUES (1)");

    assertFails("0A000", connection::rollback);
  }

  @Test
  void closingGoesDownAndOnRequestUp() throws SQLException {
    Statement completing = connection.createStatement();
    completing.closeOnCompletion();
    completing.executeQuery("SELECT 1").close();
    assertThat(completing.isClosed()).isTrue();

    ResultSet open = Jdbc.firstRow(connection, Jdbc.HUGE);
    connection.close();
    assertThat(open.isClosed()).isTrue();
    assertThat(connection.isValid(1)).isFalse();
    assertFails("08003", connection::createStatement);
  }
}
