package dev.sluice.benchmarks.cluster;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Servers of one thread each, as processes on loopback. */
final class NodeProcesses implements AutoCloseable {
  private static final int FIRST_PORT = 27_500;

  private final Path folder;
  private final Process[] processes;
  private final String[] urls;

  NodeProcesses(Path folder, int count) throws IOException {
    this.folder = folder;
    processes = new Process[count];
    urls = new String[count];
    try {
      for (int node = 0; node < count; node++) {
        launch(node);
      }
      for (int node = 0; node < count; node++) {
        awaitReady(node);
      }
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  Connection connect(int node, String settings) throws SQLException {
    return DriverManager.getConnection(urls[node] + ";" + settings);
  }

  /** The text of EXPLAIN ANALYZE. */
  static String analyze(Connection connection, String sql) throws SQLException {
    StringJoiner text = new StringJoiner("\n");
    try (Statement statement = connection.createStatement();
        ResultSet lines = statement.executeQuery("EXPLAIN ANALYZE " + sql)) {
      while (lines.next()) {
        text.add(lines.getString(1));
      }
    }
    return text.toString();
  }

  void kill(int node) {
    processes[node].destroyForcibly().onExit().join();
  }

  void restart(int node) throws IOException {
    launch(node);
    awaitReady(node);
  }

  @Override
  public void close() {
    IntStream.range(0, processes.length)
        .filter(node -> processes[node] != null)
        .forEach(this::kill);
  }

  private void launch(int node) throws IOException {
    String peers =
        IntStream.range(0, processes.length)
            .mapToObj(each -> "127.0.0.1:" + (FIRST_PORT + each))
            .collect(Collectors.joining(","));
    List<String> command =
        new ArrayList<>(List.of("./sluice", "serve", folder.toString(), "--port", "0"));
    command.addAll(List.of("--cluster-port", "" + (FIRST_PORT + node), "--peers", peers));
    command.addAll(List.of("--set", "threads=1", "--set", "memoryLimit=3GB"));
    processes[node] =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
  }

  private void awaitReady(int node) throws IOException {
    BufferedReader output = processes[node].inputReader();
    String line = output.readLine();
    if (line == null || !line.contains("jdbc:sluice://")) {
      throw new IOException("Node " + node + " did not start: " + line);
    }
    urls[node] = line.replaceFirst(".*(jdbc:sluice://\\S+).*", "$1");
  }
}
