package dev.sluice.cli.server;

import static dev.sluice.cli.server.TestServer.LONG;
import static dev.sluice.cli.server.TestServer.query;
import static dev.sluice.cli.server.TestServer.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.util.Calendar;
import java.util.List;
import java.util.TimeZone;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Avatica's own driver, by itself and behind HikariCP. */
@Timeout(60)
class AvaticaDriverTest {
  @TempDir Path folder;
  private TestServer server;

  @BeforeEach
  void start() throws IOException {
    server = new TestServer(folder);
  }

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void infinityIsTheLastDateThatItCanSpell() throws Exception {
    try (HikariDataSource pool = pool("", true);
        Connection connection = pool.getConnection();
        ResultSet row =
            connection
                .createStatement()
                .executeQuery(
                    "SELECT DATE 'infinity', DATE '-infinity', TIMESTAMP 'infinity',"
                        + " TIMESTAMP '-infinity'")) {
      row.next();
      assertThat(List.of(row.getString(1), row.getString(2), row.getString(3), row.getString(4)))
          .containsExactly(
              "9999-12-31", "0001-01-01", "9999-12-31 23:59:59.999", "0001-01-01 00:00:00.000");
    }
  }

  @Test
  void aPoolEvictsAConnectionThatTimedOut() throws Exception {
    restart(Duration.ofSeconds(1));
    try (HikariDataSource pool = pool("", true)) {
      try (Connection connection = pool.getConnection()) {
        // Its line in the log tells when the server has dropped the connection.
        connection.unwrap(Connection.class).createStatement().executeQuery(TestServer.HUGE);
      }
      server.awaitLog("outcome=closed");

      assertFails("08001", () -> use(pool));
      use(pool);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"json", "protobuf"})
  void aPoolRecoversFromARestart(String serialization) throws Exception {
    String properties = ";serialization=" + serialization;
    try (HikariDataSource plain = pool(properties, false);
        HikariDataSource reconnecting =
            pool(properties + ";transparent_reconnection=true", false)) {
      use(plain);
      use(reconnecting);
      restart(LONG);

      assertFails("08001", () -> use(plain));
      use(plain);
      use(reconnecting);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"json", "protobuf"})
  void soDoesOneWhoseBorrowersStartWithMetadata(String serialization) throws Exception {
    Files.writeString(folder.resolve("late.csv"), "n\n1\n");
    String properties = ";serialization=" + serialization;
    try (HikariDataSource plain = pool(properties, true);
        HikariDataSource reconnecting = pool(properties + ";transparent_reconnection=true", true)) {
      use(plain);
      use(reconnecting);
      restart(LONG);

      assertFails("08001", () -> browseAndUse(plain));
      browseAndUse(plain);
      browseAndUse(reconnecting);
    }
  }

  @Test
  void afterReconnectingAnOldStatementIsNotTakenForANewOne() throws Exception {
    try (Connection connection = server.connectStock(";transparent_reconnection=true")) {
      PreparedStatement old = connection.prepareStatement("SELECT 'old'");
      Statement plain = connection.createStatement();
      restart(LONG);
      PreparedStatement fresh = connection.prepareStatement("SELECT 'new'");

      assertThatThrownBy(old::executeQuery).hasMessageContaining("opened anew");
      assertThat(rows(fresh.executeQuery())).containsExactly(List.of("new"));
      assertThat(rows(plain.executeQuery("SELECT 1"))).hasSize(1);

      restart(LONG);
      Statement batch = connection.createStatement();
      batch.addBatch("CREATE TABLE t (n INTEGER)");
      assertThat(batch.executeBatch()).containsExactly(0);
    }
  }

  @Test
  void onlyAMissingConnectionHasAvaticasCodeForIt() throws IOException {
    assertThat(server.post("{'request':'createStatement','connectionId':'none'}"))
        .contains("\"errorCode\":1,");
    assertThat(server.start("some", "FROM nowhere")).contains("\"errorCode\":-1,");
  }

  @ParameterizedTest
  @ValueSource(strings = {"json", "protobuf"})
  void rollbackFailsOnlyWithSomethingToUndo(String serialization) throws SQLException {
    try (HikariDataSource pool = pool(";serialization=" + serialization, true);
        Connection connection = pool.getConnection()) {
      Statement statement = connection.createStatement();
      statement.execute("CREATE TABLE t (n INTEGER)");
      PreparedStatement insert = connection.prepareStatement("INSERT INTO t VALUES (1)");
      connection.setAutoCommit(false);
      connection.rollback();

      // The driver has not yet told the server that auto-commit is off.
      insert.execute();
      assertThatThrownBy(connection::rollback).hasMessageContaining("have taken effect");
      assertThat(connection.getAutoCommit()).isFalse();
      query(connection, "FROM t");
      connection.rollback();
      insert.execute();
      connection.commit();
      connection.rollback();
      statement.addBatch("INSERT INTO t VALUES (2)");
      statement.executeBatch();
      query(connection, "FROM t");
      assertThatThrownBy(connection::rollback).hasMessageContaining("have taken effect");
    }
  }

  @Test
  void theMostRowsHoldOnEveryPath() throws Exception {
    String sql = "'sql':'SELECT n FROM numbers ORDER BY n','maxRowCount':3";
    server.post("{'request':'openConnection','connectionId':'c'}");
    server.post("{'request':'prepare','connectionId':'c'," + sql + "}");
    String execute =
        "{'request':'execute','statementHandle':{'connectionId':'c','id':1},'maxRowCount':%d}";

    assertThat(server.post(execute.formatted(100)))
        .contains("\"done\":true,\"rows\":[[0],[1],[2]]");
    assertThat(server.post(execute.formatted(2))).contains("\"done\":false,\"rows\":[[0],[1]]");
    assertThat(server.post("{'request':'fetch','connectionId':'c','statementId':1,'offset':2}"))
        .contains("\"done\":true,\"rows\":[[2]]");
    assertThat(
            server.post(
                "{'request':'prepareAndExecute','connectionId':'c','statementId':1," + sql + "}"))
        .contains("\"done\":true,\"rows\":[[0],[1],[2]]");
    try (Connection connection = server.connectStock(";serialization=protobuf")) {
      Statement statement = connection.createStatement();
      statement.setMaxRows(25_000);
      assertThat(rows(statement.executeQuery(TestServer.HUGE))).hasSize(25_000);
    }
  }

  @Test
  void aTimestampOnUtcsClockMeetsAnInstant() throws SQLException {
    String sql = "SELECT TIMESTAMPTZ '2024-07-01 12:00Z' = ?";
    Timestamp noon = Timestamp.from(Instant.parse("2024-07-01T12:00:00Z"));
    try (Connection connection = server.connectStock(";timeZone=America/New_York")) {
      PreparedStatement select = connection.prepareStatement(sql);
      select.setTimestamp(1, noon, Calendar.getInstance(TimeZone.getTimeZone("UTC")));
      assertThat(rows(select.executeQuery())).containsExactly(List.of(true));
      select.setString(1, "2024-07-01 08:00-04");
      assertThat(rows(select.executeQuery())).containsExactly(List.of(true));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"json", "protobuf"})
  void largeFloatingNumbersAreExactAsLongs(String serialization) throws SQLException {
    try (Connection connection = server.connectStock(";serialization=" + serialization)) {
      ResultSet row = connection.createStatement().executeQuery("SELECT 2 ^ 60, -(2 ^ 40)::real");
      row.next();

      assertThat(List.of(row.getLong(1), row.getLong(2))).containsExactly(1L << 60, -1L << 40);
      assertThat(List.of(row.getObject(1), row.getObject(2))).containsExactly(0x1p60, -0x1p40f);
    }
  }

  private void restart(Duration idleTimeout) throws IOException {
    int port = server.port();
    server.close();
    server =
        new TestServer(
            folder,
            chosen -> {
              chosen.port = port;
              chosen.limits = new ServerOptions.Limits(20, LONG, idleTimeout);
            });
  }

  private HikariDataSource pool(String properties, boolean autoCommit) {
    HikariConfig config = new HikariConfig();
    config.setJdbcUrl("jdbc:avatica:remote:url=" + server.server.httpUrl() + properties);
    config.setMaximumPoolSize(1);
    config.setAutoCommit(autoCommit);
    return new HikariDataSource(config);
  }

  /** Without auto-commit, the pool rolls back when the connection returns. */
  private static void use(HikariDataSource pool) throws SQLException {
    try (Connection connection = pool.getConnection()) {
      assertThat(query(connection, "SELECT 1")).containsExactly(List.of(1));
    }
  }

  private static void browseAndUse(HikariDataSource pool) throws SQLException {
    try (Connection connection = pool.getConnection()) {
      DatabaseMetaData metadata = connection.getMetaData();
      assertThat(metadata.getDatabaseProductName()).isNotEmpty();
      assertThat(metadata.getSQLKeywords()).contains("QUALIFY");
      assertThat(rows(metadata.getTables(null, null, "late", null))).hasSize(1);
      assertThat(rows(metadata.getColumns(null, null, "late", null))).hasSize(1);
      assertThat(query(connection, "FROM late")).hasSize(1);
    }
  }

  private static void assertFails(String state, ThrowingCallable action) {
    assertThatThrownBy(action).hasFieldOrPropertyWithValue("SQLState", state);
  }
}
