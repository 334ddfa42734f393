package dev.sluice.cli.server;

import static dev.sluice.cli.server.TestServer.query;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.adapter.session.Access;
import dev.sluice.adapter.session.Settings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.calcite.avatica.proto.Common;
import org.apache.calcite.avatica.proto.Requests;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Who may come in, and what they may touch. */
@Timeout(60)
class AccessGuardsTest {
  private static final String OPEN = "{'request':'openConnection','connectionId':'c'}";
  private static final AtomicBoolean TRIPWIRE_LOADED = new AtomicBoolean();

  /** A class that notes being loaded. */
  static final class Tripwire {
    static {
      TRIPWIRE_LOADED.set(true);
    }
  }

  @TempDir Path folder;

  @Test
  void anAddressBeyondLoopbackNeedsUsers() {
    assertThatThrownBy(
            () ->
                new ServerOptions(
                    folder,
                    Settings.defaults(),
                    Access.CONFINED,
                    InetAddress.getByName("0.0.0.0"),
                    0,
                    null,
                    null,
                    new TestServer.Builder().limits))
        .hasMessageContaining("needs --users");
  }

  @Test
  void aWebPageIsRefused() throws IOException {
    try (TestServer server = new TestServer(folder)) {
      byte[] open = OPEN.replace('\'', '"').getBytes(StandardCharsets.UTF_8);

      assertThat(server.post(OPEN, "Origin: http://page.test")).contains(" 403 ");
      assertThat(server.post(OPEN, "Origin: null")).contains(" 403 ");
      assertThat(server.http("POST /", "page.test:8765", open)).contains(" 403 ");
      assertThat(server.http("POST /", "127.0.0.1.page.test", open)).contains(" 403 ");
      assertThat(server.http("GET /", "localhost", open)).contains(" 405 ");
      assertThat(server.http("POST /", "localhost:8765", open)).contains(" 200 ");
    }
  }

  @Test
  void onlyARightPasswordGetsIn() throws IOException, SQLException {
    Users users = users();
    try (TestServer server =
        new TestServer(folder.resolve("data"), options -> options.users = users)) {
      try (Connection ours = server.connect(";user=ann;password=ann's: secret");
          Connection stock =
              server.connectStock(";authentication=BASIC;avatica_user=bob;avatica_password=bobs")) {
        assertThat(query(ours, "SELECT 1")).isEqualTo(query(stock, "SELECT 1"));
      }
      for (String login :
          List.of(
              "",
              ";user=ann",
              ";user=ann;password=bobs",
              ";user=eve;password=bobs",
              ";user=eve;password=ann's: secret")) {
        assertThatThrownBy(() -> server.connect(login))
            .hasMessageContaining("wrong user or password");
      }
      assertThat(server.post(OPEN, "Authorization: Basic ???")).contains(" 401 ");
    }
  }

  @Test
  void passwordsMustBeHashed() throws IOException {
    Path plain = Files.writeString(folder.resolve("users"), "# the team\nann:secret\n");

    assertThatThrownBy(() -> Users.read(plain))
        .hasMessageStartingWith("Line 2")
        .hasMessageNotContaining("secret");
    assertThat(Users.line("ann", "secret", 1))
        .doesNotContain("secret")
        .isNotEqualTo(Users.line("ann", "secret", 1));
  }

  @Test
  void nobodyTouchesAnothersStatement() throws IOException {
    Users users = users();
    String ann = login("ann:ann's: secret");
    String fetch =
        "{'request':'fetch','connectionId':'%s','statementId':1,'offset':2,'fetchMaxRowCount':1}";
    try (TestServer server =
        new TestServer(folder.resolve("data"), options -> options.users = users)) {
      server.start("first", "SELECT n FROM numbers ORDER BY n", ann);
      server.post("{'request':'openConnection','connectionId':'second'}", ann);

      assertThat(server.post(fetch.formatted("second"), ann)).contains("has no statement 1");
      assertThat(server.post(fetch.formatted("first"), login("bob:bobs")))
          .contains("connection is closed");
      assertThat(server.post("{'request':'openConnection','connectionId':'first'}", ann))
          .contains("needs a new");
      server.post("{'request':'closeStatement','connectionId':'second','statementId':1}", ann);
      server.post("{'request':'closeConnection','connectionId':'first'}", login("bob:bobs"));
      assertThat(server.post(fetch.formatted("first"), ann)).contains("\"rows\":[[2]]");
    }
  }

  @Test
  void tlsServesOnlyClientsThatTrustIt() throws Exception {
    Path keys = folder.resolve("keys.p12");
    new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
            "-genkeypair",
            "-keyalg",
            "EC",
            "-dname",
            "CN=test",
            "-ext",
            "san=ip:127.0.0.1",
            "-keystore",
            keys.toString(),
            "-storepass",
            "changed")
        .start()
        .waitFor();
    try (TestServer server =
            new TestServer(
                folder.resolve("data"),
                options -> options.keyStore = new ServerOptions.KeyStoreFile(keys, "changed"));
        Connection trusting =
            server.connect(";trustStore=" + keys + ";trustStorePassword=changed")) {
      assertThat(query(trusting, "SELECT 1")).containsExactly(List.of(1));
      assertThatThrownBy(() -> server.connect("")).hasMessageContaining("certification path");
      assertThatThrownBy(() -> server.connect(";tls=false"))
          .hasFieldOrPropertyWithValue("SQLState", "08001");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "memoryLimit=100GB",
        "tempDirectory=.",
        "threads=999",
        "model=inline:{}",
        "lex=JAVA"
      })
  void aClientSetsNothingHarmful(String setting) throws IOException, SQLException {
    String[] pair = setting.split("=");
    try (TestServer server = new TestServer(folder);
        Connection harmless = server.connect(";scheduler=synchronous")) {
      assertThatThrownBy(() -> server.connect(";" + setting)).hasMessageContaining(pair[0]);
      assertThatThrownBy(
              () -> harmless.createStatement().execute("SET %s = '%s'".formatted(pair[0], pair[1])))
          .hasMessageContaining(pair[0]);
      assertThat(
              server.post(
                  "{'request':'openConnection','connectionId':'c','info':{'%s':'%s'}}"
                      .formatted(pair[0], pair[1])))
          .contains(" 500 ", pair[0]);
    }
  }

  @Test
  void aRequestCannotLoadAClass() throws IOException {
    String name = AccessGuardsTest.class.getName() + "$Tripwire";
    Requests.ExecuteRequest.Builder execute = Requests.ExecuteRequest.newBuilder();
    execute
        .getStatementHandleBuilder()
        .setConnectionId("c")
        .setId(1)
        .getSignatureBuilder()
        .getCursorFactoryBuilder()
        .setStyle(Common.CursorFactory.Style.RECORD)
        .setClassName(name);
    byte[] protobuf =
        Common.WireMessage.newBuilder()
            .setName(Requests.ExecuteRequest.class.getName())
            .setWrappedMessage(execute.build().toByteString())
            .build()
            .toByteArray();
    try (TestServer server = new TestServer(folder)) {
      server.post(
          "{'request':'openConnection','connectionId':'c','info':{'schemaFactory':'%s'}}"
              .formatted(name));
      assertThat(server.http("POST /", "localhost", protobuf)).contains("connection is closed");
      assertThat(
              server.post(
                  "{'request':'execute','statementHandle':{'connectionId':'c','id':1,"
                      + "'signature':{'cursorFactory':{'style':'RECORD','clazz':'%s'}}}}"
                          .formatted(name)))
          .contains("connection is closed");
    }

    assertThat(TRIPWIRE_LOADED).isFalse();
  }

  @Test
  void nothingOutsideTheFolderIsRead() throws IOException, SQLException {
    Path secret = Files.writeString(folder.resolve("secret.csv"), "word\nswordfish\n");
    Path data = Files.createDirectory(folder.resolve("data"));
    Files.createSymbolicLink(data.resolve("link.csv"), secret);
    Files.createSymbolicLink(data.resolve("up"), folder);
    try (TestServer server = new TestServer(data);
        Connection connection = server.connect("")) {
      assertThat(query(connection, "SELECT count(*) FROM 'numbers.csv'"))
          .containsExactly(List.of(1000L));
      for (String source :
          List.of(
              "'" + secret + "'",
              "'../secret.csv'",
              "'../*.csv'",
              "read_csv('../secret.csv')",
              "'link.csv'",
              "link",
              "'up/secret.csv'")) {
        assertThatThrownBy(() -> query(connection, "SELECT * FROM " + source), source)
            .extracting("SQLState")
            .isIn("42501", "42P01");
      }
    }
  }

  @Test
  void filesAreWrittenOnlyIfAllowedAndOnlyInside() throws IOException, SQLException {
    Path data = folder.resolve("data");
    try (TestServer server = new TestServer(data);
        Connection connection = server.connect("")) {
      assertThatThrownBy(() -> copyTo(connection, "new.csv"))
          .hasFieldOrPropertyWithValue("SQLState", "42501");
      assertThat(data.resolve("new.csv")).doesNotExist();
    }
    Files.createSymbolicLink(data.resolve("up"), folder);
    try (TestServer server =
            new TestServer(data, options -> options.access = Access.CONFINED_WRITABLE);
        Connection connection = server.connect("")) {
      copyTo(connection, "new.csv");
      assertThat(data.resolve("new.csv")).hasContent("n\n1");
      for (String outside :
          List.of("../new.csv", "up/new.csv", folder.resolve("new.csv").toString())) {
        assertThatThrownBy(() -> copyTo(connection, outside))
            .hasFieldOrPropertyWithValue("SQLState", "42501");
      }
      assertThat(folder.resolve("new.csv")).doesNotExist();
    }
  }

  @Test
  void noAnswerHoldsAStackTrace() throws IOException {
    try (TestServer server = new TestServer(folder)) {
      List<String> answers =
          List.of(
              server.start("c", "SELECT 1 / 0"),
              server.post("{'request':"),
              server.post("[]"),
              server.post("{'request':'prepare','connectionId':'c'}"),
              server.http("POST /%", "localhost", new byte[0]));

      assertThat(answers)
          .allSatisfy(
              answer ->
                  assertThat(answer)
                      .containsPattern("^HTTP/1.1 [45]00")
                      .doesNotContain("Exception", "dev.sluice", "Jetty"));
    }
  }

  @Test
  void aBodyThatCannotBeReadGivesNoStackTrace() throws IOException {
    String request =
        "POST / HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\nzz\r\n";
    try (TestServer server = new TestServer(folder);
        Socket socket = server.send(request)) {
      assertThat(new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
          .containsPattern("^HTTP/1.1 [45]00")
          .doesNotContain("dev.sluice");
    }
  }

  @Test
  void theCauseOfAnInternalErrorGoesOnlyToTheLog() {
    List<String> lines = new ArrayList<>();
    Throwable told = new QueryLog(lines::add, "").forClient(new IllegalStateException("swordfish"));

    assertThat(told).hasMessageNotContaining("swordfish").hasNoCause();
    assertThat(lines).singleElement().asString().contains("swordfish");
  }

  private static void copyTo(Connection connection, String file) throws SQLException {
    connection.createStatement().execute("COPY (SELECT 1 AS n) TO '" + file + "'");
  }

  private Users users() throws IOException {
    return Users.read(
        Files.write(
            folder.resolve("users"),
            List.of(Users.line("ann", "ann's: secret", 10), Users.line("bob", "bobs", 10))));
  }

  private static String login(String userAndPassword) {
    return "Authorization: Basic "
        + Base64.getEncoder().encodeToString(userAndPassword.getBytes(StandardCharsets.UTF_8));
  }
}
