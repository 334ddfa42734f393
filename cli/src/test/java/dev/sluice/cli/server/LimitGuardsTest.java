package dev.sluice.cli.server;

import static dev.sluice.cli.server.TestServer.LONG;
import static dev.sluice.cli.server.TestServer.query;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.sluice.adapter.session.Access;
import dev.sluice.adapter.session.Cancellation;
import dev.sluice.adapter.session.Session;
import dev.sluice.adapter.session.Settings;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionService;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What clients may use up. */
@Timeout(60)
class LimitGuardsTest {
  @TempDir Path folder;

  @Test
  void aRequestHasALargestSize() throws IOException {
    try (TestServer server = new TestServer(folder)) {
      assertThat(
              server.http("POST /", "localhost", new byte[ServerOptions.Limits.REQUEST_BYTES + 1]))
          .contains(" 413 ");
    }
  }

  @Test
  void connectionsAndStatementsAreCounted() throws IOException, SQLException {
    try (TestServer server = start(1, LONG, LONG)) {
      try (Connection only = server.connectStock("")) {
        assertThatThrownBy(() -> server.connect("")).hasMessageContaining("limit of 1 connections");
        for (int i = 0; i < ServerOptions.Limits.STATEMENTS_PER_CONNECTION; i++) {
          only.createStatement();
        }
        assertThatThrownBy(only::createStatement).hasMessageContaining("statements open");
      }
      server.connect("").close();
    }
  }

  @Test
  void aSocketBeyondTheLimitWaitsForAnotherToClose() throws IOException {
    String health = "GET /health HTTP/1.1\r\nHost: localhost\r\n\r\n";
    List<Socket> sockets = new ArrayList<>();
    try (TestServer server = start(1, LONG, LONG)) {
      assertThatThrownBy(
              () -> {
                while (sockets.size() < 200) {
                  Socket socket = server.send(health);
                  sockets.add(socket);
                  socket.setSoTimeout(2000);
                  socket.getInputStream().read();
                }
              })
          .isInstanceOf(SocketTimeoutException.class);

      Socket waiting = sockets.get(sockets.size() - 1);
      sockets.get(0).close();
      waiting.setSoTimeout(20_000);
      assertThat(waiting.getInputStream().readNBytes(12)).asString().isEqualTo("HTTP/1.1 200");
    } finally {
      for (Socket socket : sockets) {
        socket.close();
      }
    }
  }

  @Test
  void requestsThatWaitAreCountedAndAStopEndsThem() throws Exception {
    ExecutorService threads = Executors.newCachedThreadPool();
    CompletionService<List<List<Object>>> queries = new ExecutorCompletionService<>(threads);
    Connection connection;
    try (TestServer server = start(1, LONG, LONG)) {
      connection = server.connect("");
      for (int i = 0; i < 3; i++) {
        queries.submit(() -> query(connection, TestServer.ENDLESS));
      }
      threads.shutdown();
      assertThatThrownBy(() -> queries.take().get()).hasMessageContaining("The server is busy");
    }

    for (int i = 0; i < 2; i++) {
      assertThatThrownBy(() -> queries.take().get()).hasCauseInstanceOf(SQLException.class);
    }
    assertThat(connection.isValid(1)).isFalse();
    connection.close();
  }

  @Test
  void aClientCannotRaiseTheTimeLimit() throws IOException, SQLException {
    try (TestServer server = start(1, Duration.ofMillis(300), LONG);
        Connection connection = server.connect("")) {
      Statement statement = connection.createStatement();
      statement.setQueryTimeout(3600);

      assertThatThrownBy(() -> statement.execute(TestServer.ENDLESS))
          .isInstanceOf(SQLTimeoutException.class);
    }
  }

  @Test
  void theTimeLimitHoldsForAllThatPlans() throws IOException, SQLException {
    try (TestServer server = start(2, Duration.ofNanos(1), LONG);
        Connection ours = server.connect("");
        Connection stock = server.connectStock("")) {
      for (Connection connection : List.of(ours, stock)) {
        Statement batch = connection.createStatement();
        batch.addBatch("CREATE VIEW v AS FROM numbers");
        assertThat(
                List.<ThrowingCallable>of(
                    () -> connection.prepareStatement("FROM numbers"),
                    () -> query(connection, "EXPLAIN FROM numbers"),
                    batch::executeBatch,
                    () -> connection.getMetaData().getTables(null, null, "%", null),
                    () -> connection.getMetaData().getColumns(null, null, "%", "%")))
            .allSatisfy(
                call ->
                    assertThatThrownBy(call).message().containsAnyOf("past its timeout", "57014"));
      }
    }
  }

  @Test
  void aStopReachesWhatIsBeingPrepared() throws Exception {
    CountDownLatch started = new CountDownLatch(1);
    CountDownLatch cancelled = new CountDownLatch(1);
    try (TestServer server = new TestServer(folder)) {
      server.post("{'request':'openConnection','connectionId':'c'}");
      Client client = server.server.clients.get("", "c");
      Function<Cancellation, Boolean> planner =
          cancellation -> {
            cancellation.forwardTo(cancelled::countDown);
            started.countDown();
            return Uninterruptibles.awaitUninterruptibly(cancelled, LONG);
          };
      new Thread(() -> client.plan(planner)).start();
      started.await();
    }

    assertThat(cancelled.getCount()).isZero();
  }

  @Test
  void anAbandonedClientLosesItsMemoryButAnIdleOneStays() throws Exception {
    try (TestServer server = start(2, LONG, Duration.ofMillis(1500));
        Connection idle = server.connect("");
        Session neighbour = Session.open(folder, Settings.defaults(), Access.FULL)) {
      server.start("gone", TestServer.HUGE);
      assertThat(neighbour.memory().reservedBytes()).isPositive();

      server.awaitLog("outcome=closed");

      assertThat(neighbour.memory().reservedBytes()).isZero();
      assertThat(server.post("{'request':'createStatement','connectionId':'gone'}"))
          .contains("idle for too long");
      assertThat(query(idle, "SELECT 1")).hasSize(1);
    }
  }

  private TestServer start(int connections, Duration queryTimeout, Duration idleTimeout)
      throws IOException {
    return new TestServer(
        folder,
        options ->
            options.limits = new ServerOptions.Limits(connections, queryTimeout, idleTimeout));
  }
}
