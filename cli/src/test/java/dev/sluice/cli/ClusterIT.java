package dev.sluice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.Objects;
import java.util.Random;
import java.util.StringJoiner;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Nodes as processes of their own, on loopback, started as an operator starts them. */
@EnabledOnOs(OS.LINUX)
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ClusterIT {
  private static final int NODES = 3;
  private static final String JOIN = "SELECT sum(mod(a.n + b.n, 7)) FROM t a JOIN t b ON a.k = b.k";

  @TempDir Path folder;
  private final Child[] nodes = new Child[NODES];
  private final int[] ports =
      IntStream.generate(ClusterIT::freePort).distinct().limit(NODES).toArray();

  @AfterEach
  void stopNodes() {
    Arrays.stream(nodes).filter(Objects::nonNull).forEach(Child::close);
  }

  @Test
  void aQueryOutlivesAKilledNodeWhichIsUsedAgainWhenItReturns() throws Exception {
    Files.writeString(
        folder.resolve("t.csv"),
        IntStream.range(0, 30_000)
            .mapToObj(n -> n + "," + n % 3 + "\n")
            .collect(Collectors.joining("", "n,k\n", "")));
    for (int node = 0; node < NODES; node++) {
      launch(node);
    }
    String url = awaitUrl(0);
    awaitUrl(1);
    awaitUrl(2);
    try (Connection alone = DriverManager.getConnection(url + ";distribute=never");
        Connection cluster =
            DriverManager.getConnection(url + ";distribute=always;partitioning=abj+")) {
      String expected = text(alone, JOIN);
      assertThat(text(cluster, JOIN)).isEqualTo(expected);

      CompletableFuture<String> running = CompletableFuture.supplyAsync(() -> text(cluster, JOIN));
      Thread.sleep(100);
      nodes[2].process.destroyForcibly().waitFor();
      assertThat(running.join()).isEqualTo(expected);

      launch(2);
      awaitUrl(2);
      assertThat(text(cluster, "EXPLAIN ANALYZE " + JOIN))
          .contains("node 2 is", "reserved before the query, by node: [0, 0, 0]");
    }
    nodes[1].process.toHandle().destroy();
    assertThat(nodes[1].rest()).isEmpty();
  }

  @Test
  void aNodeWithoutPeersIsRefused() throws Exception {
    nodes[0] = serve("--cluster-port " + ports[0]);
    assertThat(nodes[0].rest()).contains("needs both --cluster-port and --peers");
    assertThat(nodes[0].process.waitFor()).isNotZero();
  }

  private void launch(int node) throws IOException {
    String peers =
        Arrays.stream(ports).mapToObj(port -> "127.0.0.1:" + port).collect(Collectors.joining(","));
    nodes[node] = serve("--set threads=1 --cluster-port " + ports[node] + " --peers " + peers);
  }

  private Child serve(String options) throws IOException {
    return new Child(
        folder, "exec '%s' serve '%s' --port 0 %s".formatted(Child.SLUICE, folder, options));
  }

  private String awaitUrl(int node) throws IOException {
    String ready = nodes[node].await("\n");
    assertThat(ready).startsWith("Sluice is ready at jdbc:sluice://127.0.0.1:");
    return ready.split(" ")[4];
  }

  private static String text(Connection connection, String sql) {
    try (Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(sql)) {
      StringJoiner lines = new StringJoiner("\n");
      while (rows.next()) {
        lines.add(rows.getString(1));
      }
      return lines.toString();
    } catch (SQLException e) {
      throw new AssertionError(e);
    }
  }

  /** A port that is free along with the two others that a node takes. */
  private static int freePort() {
    int first = 20_000 + 300 * new Random().nextInt(30);
    return IntStream.range(first, first + 100)
        .filter(port -> isFree(port) && isFree(port + 100) && isFree(port + 200))
        .findFirst()
        .orElseThrow();
  }

  private static boolean isFree(int port) {
    try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return socket.isBound();
    } catch (IOException e) {
      return false;
    }
  }
}
