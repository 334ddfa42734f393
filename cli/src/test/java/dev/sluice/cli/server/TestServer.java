package dev.sluice.cli.server;

import dev.sluice.adapter.session.Access;
import dev.sluice.adapter.session.Settings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A server on loopback over a folder with a table {@code numbers}, from 0 to 999. */
final class TestServer implements AutoCloseable {
  static final String ENDLESS =
      "SELECT count(*) FROM numbers a, numbers b, numbers c, numbers d WHERE (a.n * b.n + c.n * d.n) % 7 = 3";
  static final String HUGE = "SELECT a.n, b.n, c.n FROM numbers a, numbers b, numbers c";
  static final Duration LONG = Duration.ofMinutes(10);

  /** What a test may change before it starts a server. */
  static final class Builder {
    Access access = Access.CONFINED;
    int port;
    Users users;
    ServerOptions.KeyStoreFile keyStore;
    ServerOptions.Limits limits = new ServerOptions.Limits(20, LONG, LONG);
  }

  final List<String> log = new CopyOnWriteArrayList<>();
  final SluiceServer server;

  TestServer(Path folder, Consumer<Builder> changes) throws IOException {
    Files.createDirectories(folder);
    Files.writeString(
        folder.resolve("numbers.csv"),
        IntStream.range(0, 1000)
            .mapToObj(n -> n + "\n")
            .collect(Collectors.joining("", "n\n", "")));
    Builder chosen = new Builder();
    changes.accept(chosen);
    server =
        SluiceServer.start(
            new ServerOptions(
                folder,
                Settings.defaults(),
                chosen.access,
                InetAddress.getByName("127.0.0.1"),
                chosen.port,
                chosen.users,
                chosen.keyStore,
                chosen.limits),
            null,
            log::add);
  }

  TestServer(Path folder) throws IOException {
    this(folder, defaults -> {});
  }

  int port() {
    return URI.create(server.httpUrl()).getPort();
  }

  Connection connect(String properties) throws SQLException {
    return DriverManager.getConnection(server.jdbcUrl() + properties);
  }

  Connection connectStock(String properties) throws SQLException {
    return DriverManager.getConnection("jdbc:avatica:remote:url=" + server.httpUrl() + properties);
  }

  /** Posts JSON in which single quotes stand for double ones, and gives the whole response. */
  String post(String json, String... headers) throws IOException {
    return http(
        "POST /", "127.0.0.1", json.replace('\'', '"').getBytes(StandardCharsets.UTF_8), headers);
  }

  /** On a bare socket, because HTTP clients do not let their callers choose the Host header. */
  String http(String methodAndPath, String host, byte[] body, String... headers)
      throws IOException {
    try (Socket socket = send("")) {
      StringJoiner head = new StringJoiner("\r\n", "", "\r\n\r\n");
      head.add(methodAndPath + " HTTP/1.0")
          .add("Host: " + host)
          .add("Content-Length: " + body.length);
      Arrays.stream(headers).forEach(head::add);
      socket.getOutputStream().write(head.toString().getBytes(StandardCharsets.UTF_8));
      socket.getOutputStream().write(body);
      return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  /** Opens a socket and writes the text, which need not be valid HTTP. */
  Socket send(String text) throws IOException {
    Socket socket = new Socket("127.0.0.1", port());
    socket.getOutputStream().write(text.getBytes(StandardCharsets.UTF_8));
    return socket;
  }

  /** Opens a connection with statement 1 in JSON, and runs SQL on it. */
  String start(String connection, String sql, String... headers) throws IOException {
    post("{'request':'openConnection','connectionId':'%s'}".formatted(connection), headers);
    post("{'request':'createStatement','connectionId':'%s'}".formatted(connection), headers);
    return post(
        "{'request':'prepareAndExecute','connectionId':'%s','statementId':1,'sql':'%s','maxRowsInFirstFrame':2}"
            .formatted(connection, sql),
        headers);
  }

  void awaitLog(String part) throws InterruptedException {
    while (log.stream().noneMatch(line -> line.contains(part))) {
      Thread.sleep(10);
    }
  }

  static List<List<Object>> rows(ResultSet result) throws SQLException {
    List<List<Object>> rows = new ArrayList<>();
    while (result.next()) {
      List<Object> row = new ArrayList<>();
      for (int c = 1; c <= result.getMetaData().getColumnCount(); c++) {
        row.add(
            result.getObject(c) instanceof byte[] bytes
                ? HexFormat.of().formatHex(bytes)
                : result.getObject(c));
      }
      rows.add(row);
    }
    return rows;
  }

  static List<List<Object>> query(Connection connection, String sql) throws SQLException {
    return rows(connection.createStatement().executeQuery(sql));
  }

  @Override
  public void close() {
    server.close();
  }
}
