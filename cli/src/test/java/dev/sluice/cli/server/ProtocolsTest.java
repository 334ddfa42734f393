package dev.sluice.cli.server;

import static dev.sluice.cli.server.TestServer.query;
import static dev.sluice.cli.server.TestServer.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.adapter.parser.SqlError;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Date;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class ProtocolsTest {
  private static final String COMMON_TYPES =
      """
      SELECT true, 1, 5000000000, CAST(1.5 AS REAL), 0.1e0, 1.50, 123456789012345678901234567890.12,
        '日本 and more', X'00ff', DATE '1969-12-31', TIMESTAMP '1969-12-31 23:59:59.123', CAST(NULL AS INTEGER)""";

  @TempDir static Path folder;
  private static TestServer server;

  @BeforeAll
  static void start() throws IOException {
    server = new TestServer(folder);
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void ourDriverGivesWhatAnEngineInTheProcessGives() throws SQLException {
    String sql =
        COMMON_TYPES
            + """
        , CAST('NaN' AS DOUBLE), TIME '12:00:00.000001', TIMESTAMP '2024-01-01 00:00:00.000001', INTERVAL '3' MONTH, INTERVAL '1' DAY,
          INTERVAL '36 hours', to_months(nullif(b.n, 3)) - to_hours(a.n), DATE 'infinity',
          CAST('2024-01-01 00:00:00+02' AS TIMESTAMP WITH TIME ZONE), a.n, nullif(b.n, 3), 'number ' || b.n
        FROM numbers a, numbers b WHERE a.n < 20 ORDER BY a.n, b.n""";
    try (Connection remote = server.connect(";batchRows=333");
        Connection local = DriverManager.getConnection("jdbc:sluice:" + folder)) {
      assertThat(query(remote, sql)).hasSize(20_000).isEqualTo(query(local, sql));
      assertThat(rows(remote.getMetaData().getColumns(null, null, "%", "%")))
          .hasSize(1)
          .isEqualTo(rows(local.getMetaData().getColumns(null, null, "%", "%")));
      assertThat(remote.isValid(5)).isTrue();
    }
  }

  @Test
  void ourDriverCarriesParametersCountsAndErrors() throws SQLException {
    try (Connection connection = server.connect("")) {
      connection
          .createStatement()
          .execute("CREATE TABLE t (moment TIMESTAMP, data VARBINARY, amount DECIMAL(30, 2))");
      PreparedStatement insert = connection.prepareStatement("INSERT INTO t VALUES (?, ?, ?)");
      insert.setObject(1, LocalDateTime.parse("2024-01-01T00:00:00.000001"));
      insert.setBytes(2, new byte[] {1});
      insert.setObject(3, null);

      assertThat(insert.executeUpdate()).isOne();
      assertThat(query(connection, "SELECT * FROM t"))
          .containsExactly(
              Arrays.asList(Timestamp.valueOf("2024-01-01 00:00:00.000001"), "01", null));
      assertThatThrownBy(() -> query(connection, "SELECT m FROM numbers"))
          .hasFieldOrPropertyWithValue("SQLState", "42703")
          .hasMessageEndingWith("(line 1, column 8)")
          .hasCauseInstanceOf(SqlError.class);
    }
  }

  @Test
  void cancelAndTimeoutReachTheServer() throws Exception {
    try (Connection connection = server.connect("")) {
      Statement statement = connection.createStatement();
      ExecutorService thread = Executors.newSingleThreadExecutor();
      Future<Boolean> running = thread.submit(() -> statement.execute(TestServer.ENDLESS));
      thread.shutdown();
      while (!running.isDone()) {
        Thread.sleep(500);
        statement.cancel();
      }
      assertThatThrownBy(running::get).cause().hasFieldOrPropertyWithValue("SQLState", "57014");
      server.awaitLog("outcome=cancelled");

      statement.setQueryTimeout(1);
      assertThatThrownBy(() -> statement.execute(TestServer.ENDLESS))
          .isInstanceOf(SQLTimeoutException.class);
      server.awaitLog("outcome=timeout");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"json", "protobuf"})
  void avaticasOwnDriverWorks(String serialization) throws SQLException {
    try (Connection stock = server.connectStock(";serialization=" + serialization);
        Connection ours = server.connect("")) {
      assertThat(query(stock, COMMON_TYPES)).isEqualTo(query(ours, COMMON_TYPES));
      assertThat(query(stock, "SELECT a.n FROM numbers a, numbers b WHERE b.n < 25"))
          .hasSize(25_000);
      assertThat(rows(stock.getMetaData().getTables(null, null, "%", null)))
          .isEqualTo(rows(ours.getMetaData().getTables(null, null, "%", null)));
      assertThat(rows(stock.getMetaData().getTypeInfo())).hasSize(17);
      assertThat(stock.getMetaData().getSQLKeywords()).contains("LIMIT");

      assertThat(
              stock
                  .createStatement()
                  .executeUpdate(
                      "CREATE TABLE t (day DATE, name VARCHAR, price DECIMAL(30, 2), data VARBINARY)"))
          .isZero();
      PreparedStatement insert = stock.prepareStatement("INSERT INTO t VALUES (?, ?, ?, ?)");
      BigDecimal price = new BigDecimal("12345678901234567890.10");
      insert.setDate(1, Date.valueOf("2024-02-29"));
      insert.setString(2, "tea");
      insert.setBigDecimal(3, price);
      insert.setBytes(4, new byte[] {7});
      insert.addBatch();
      assertThat(insert.executeBatch()).containsExactly(1);
      assertThat(insert.executeUpdate()).isOne();
      stock.commit();
      PreparedStatement select = stock.prepareStatement("SELECT DISTINCT * FROM t WHERE name = ?");
      select.setString(1, "tea");
      assertThat(rows(select.executeQuery()))
          .containsExactly(List.of(Date.valueOf("2024-02-29"), "tea", price, "07"));
      assertThatThrownBy(() -> query(stock, "SELECT * FROM nowhere"))
          .hasFieldOrPropertyWithValue("SQLState", "42P01");
    }
  }

  @Test
  void plainJsonGetsRowsInOrderAndInLargeFrames() throws IOException {
    String fetch =
        "{'request':'fetch','connectionId':'curl','statementId':1,'offset':%d,'fetchMaxRowCount':100}";

    assertThat(server.start("curl", "SELECT n FROM numbers ORDER BY n"))
        .contains("\"done\":false,\"rows\":[[0],[1]]");
    assertThat(server.post(fetch.formatted(5))).contains("the next offset is 2");
    assertThat(server.post(fetch.formatted(2))).contains("\"done\":true,\"rows\":[[2],", "[999]]");
  }

  @Test
  void eachQueryLogsOneLineThatItsTextCannotForge() throws Exception {
    try (Connection connection = server.connect("")) {
      query(connection, "SELECT 'logged'\nFROM numbers");
    }

    assertThat(server.log)
        .filteredOn(line -> line.contains("logged"))
        .singleElement()
        .asString()
        .matches(
            "\\S+Z user=- connection=\\d+ outcome=ok rows=1000 ms=\\d+ sql=\"SELECT 'logged'\\\\nFROM numbers\"");
    assertThat(server.http("GET /health", "localhost", new byte[0]))
        .contains(" 200 ")
        .endsWith("ok\n");
  }
}
