package dev.sluice.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.adapter.session.Access;
import dev.sluice.adapter.session.Cancellation;
import dev.sluice.adapter.session.Result;
import dev.sluice.adapter.session.Session;
import dev.sluice.adapter.session.Settings;
import dev.sluice.cluster.member.Endpoint;
import dev.sluice.cluster.member.NodeKeys;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Values;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;

/** Nodes in this process, on loopback, each with an engine and a catalog of its own. */
final class LocalCluster implements AutoCloseable {
  private final List<Session> sessions = new ArrayList<>();
  private final List<ClusterNode> nodes = new ArrayList<>();
  private final List<Integer> ports = new ArrayList<>();

  LocalCluster(List<Path> folders, NodeKeys keys) {
    folders.forEach(folder -> ports.add(freePort()));
    for (int node = 0; node < folders.size(); node++) {
      // Sessions that differ in their limit share nothing.
      Settings settings =
          Settings.defaults().with("threads", "2").with("memoryLimit", (200 + node) + "MB");
      sessions.add(Session.open(folders.get(node), settings, Access.FULL));
      nodes.add(new ClusterNode(sessions.get(node), endpoint(ports.get(node), keys)));
    }
  }

  static int freePort() {
    while (true) {
      int port = 20_000 + new Random().nextInt(10_000);
      if (isFree(port) && isFree(port + 100) && isFree(port + 200)) {
        return port;
      }
    }
  }

  Endpoint endpoint(int port, NodeKeys keys) {
    return new Endpoint(
        "127.0.0.1", port, ports.stream().map(p -> "127.0.0.1:" + p).toList(), keys);
  }

  int port(int node) {
    return ports.get(node);
  }

  Session session(int node) {
    return sessions.get(node);
  }

  void stop(int node) {
    nodes.get(node).close();
  }

  void restart(int node) {
    nodes.set(node, new ClusterNode(sessions.get(node), endpoint(ports.get(node), null)));
  }

  /** The rows as sorted lines, under settings such as "stealing=off migration=off". */
  List<String> rows(int node, String settings, String sql) {
    Session session = sessions.get(node);
    for (String setting :
        ("distribute=always partitioning=auto migration=on stealing=on " + settings).split(" +")) {
      session.set(setting.split("=")[0], setting.split("=")[1]);
    }
    return rows(session, sql);
  }

  static List<String> rows(Session session, String sql) {
    List<String> lines = new ArrayList<>();
    if (session.execute(sql, List.of(), new Cancellation(Duration.ofSeconds(60)))
        instanceof Result.Rows rows) {
      try (rows) {
        for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
          for (int row = 0; row < batch.rows(); row++) {
            StringJoiner line = new StringJoiner("|");
            for (int c = 0; c < batch.width(); c++) {
              line.add(String.valueOf(Values.get(batch.column(c), row)));
            }
            lines.add(line.toString());
          }
        }
      }
    }
    Collections.sort(lines);
    return lines;
  }

  /** Other nodes are released without the client waiting for it. */
  void assertNoMemoryIsHeld() throws InterruptedException {
    for (Session session : sessions) {
      for (int wait = 0; session.memory().reservedBytes() > 0 && wait < 2000; wait++) {
        Thread.sleep(10);
      }
      assertThat(session.memory().reservedBytes()).isZero();
    }
  }

  @Override
  public void close() {
    nodes.forEach(ClusterNode::close);
    sessions.forEach(Session::close);
  }

  private static boolean isFree(int port) {
    try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return socket.isBound();
    } catch (IOException e) {
      return false;
    }
  }
}
