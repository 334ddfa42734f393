package dev.sluice.cli.server;

import static dev.sluice.cli.server.TestServer.query;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** These hold the lock of the slow check themselves, so whatever waits for it would hang. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LoginsTest {
  private static final String STALE =
      "POST / HTTP/1.1\r\nHost: localhost\r\nContent-Length: 0\r\nAuthorization: Basic %s\r\n\r\n"
          .formatted(
              Base64.getEncoder().encodeToString("ann:old".getBytes(StandardCharsets.UTF_8)));

  @TempDir Path folder;

  @Test
  void aStormOfStalePasswordsHoldsUpNobodyElse() throws Exception {
    Users users =
        Users.read(Files.writeString(folder.resolve("users"), Users.line("ann", "new", 1)));
    List<Socket> storm = new ArrayList<>();
    try (TestServer server =
            new TestServer(folder.resolve("data"), chosen -> chosen.users = users);
        Connection loggedIn = server.connect(";user=ann;password=new")) {
      Logins logins = server.server.logins;
      logins.core.lock();
      while (storm.size() < Logins.MAX_WAITING) {
        storm.add(server.send(STALE));
      }
      await(() -> logins.places.availablePermits() == 0);

      assertThat(answer(server.send(STALE))).contains(" 429 ");
      assertThat(server.http("GET /health", "localhost", new byte[0])).contains(" 200 ");
      assertThat(query(loggedIn, "SELECT 1")).hasSize(1);

      logins.core.unlock();
      for (Socket socket : storm) {
        assertThat(answer(socket)).contains(" 401 ");
      }
      logins.core.lock();
      assertThat(answer(server.send(STALE))).contains(" 401 ");
    }
  }

  @Test
  void eachLoginIsCheckedOnceAndNamesTakeTurns() throws InterruptedException {
    List<String> checked = new CopyOnWriteArrayList<>();
    Logins logins = new Logins((name, password) -> checked.add(name) && password.equals("right"));
    List<Thread> clients = new ArrayList<>();
    logins.core.lock();
    for (int i = 0; i < 12; i++) {
      String guess = "guess" + i % 3;
      clients.add(new Thread(() -> logins.check("ann", guess)));
    }
    clients.forEach(Thread::start);
    await(() -> logins.places.availablePermits() == Logins.MAX_WAITING - 12);
    await(() -> logins.core.getQueueLength() == 1);
    clients.add(new Thread(() -> logins.check("bob", "right")));
    clients.get(12).start();
    await(() -> logins.core.getQueueLength() == 2);
    logins.core.unlock();
    for (Thread client : clients) {
      client.join();
    }

    assertThat(logins.check("bob", "right")).isEqualTo(Logins.Outcome.RIGHT);
    assertThat(logins.check("ann", "guess1")).isEqualTo(Logins.Outcome.WRONG);
    assertThat(checked).containsExactly("ann", "bob", "ann", "ann");
  }

  @Test
  void aUsersFileOfTheFirstReleaseOpens() throws Exception {
    Users users = Users.read(Path.of(getClass().getResource("users-0.1.0").toURI()));

    assertThat(users.accepts("ann@example.com", "pässword: one")).isTrue();
    assertThat(users.accepts("ann@example.com", "password: one")).isFalse();
  }

  /** Reads to the end, which comes only if the server closes the socket. */
  private static String answer(Socket socket) throws Exception {
    try (socket) {
      socket.setSoTimeout(20_000);
      return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  private static void await(BooleanSupplier condition) throws InterruptedException {
    while (!condition.getAsBoolean()) {
      Thread.sleep(5);
    }
  }
}
