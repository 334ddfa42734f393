package dev.sluice.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.cluster.member.Endpoint;
import dev.sluice.cluster.member.NodeKeys;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import org.apache.ignite.Ignition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Who may join, and with which files. */
class GuardsTest {
  private static final char[] PASSWORD = "password".toCharArray();

  @TempDir Path temp;

  @Test
  void addressesOffLoopbackNeedKeys() {
    // Only the settings are made: nothing listens or connects.
    assertThatThrownBy(() -> new Endpoint("127.0.0.1", 47500, List.of("192.0.2.1:47500"), null))
        .hasMessageContaining("--cluster-keystore");
    assertThatThrownBy(() -> new Endpoint("127.0.0.1", 47500, List.of("127.0.0.1"), null))
        .hasMessageContaining("HOST:PORT");
  }

  @Test
  void withKeysEveryPortAsksForACertificateAndFilesMustStillMatch() throws Exception {
    Path store = keystore();
    List<Path> folders = List.of(temp.resolve("a"), temp.resolve("b"));
    for (Path folder : folders) {
      Path file = Files.createDirectory(folder).resolve("t.csv");
      Files.writeString(file, "n\n" + "1\n".repeat(3000)).toFile().setLastModified(1_000_000);
      Path parts = Files.createDirectory(folder.resolve("u"));
      for (String name : List.of("a.csv", "b.csv")) {
        Files.copy(file, parts.resolve(name), StandardCopyOption.COPY_ATTRIBUTES);
      }
    }
    try (LocalCluster cluster = new LocalCluster(folders, NodeKeys.read(store, PASSWORD))) {
      assertThat(String.join("\n", cluster.rows(0, "", "EXPLAIN ANALYZE SELECT sum(n) FROM t")))
          .contains("node 1 is", "moved: 1 rows");
      for (int offset : new int[] {0, 100, 200}) {
        assertThat(isServedWithoutCertificate(store, cluster.port(1) + offset)).isFalse();
      }
      // Other nodes know tables only by name, and so nothing of paths and options.
      assertThat(cluster.rows(0, "", "SELECT count(n) FROM read_csv('u', nullstr = '1')"))
          .isEqualTo(cluster.rows(0, "", "SELECT count(*) FROM u WHERE n <> 1"));
      assertThat(cluster.rows(0, "", "SELECT sum(n) FROM 't.csv'"))
          .isEqualTo(cluster.rows(0, "", "SELECT sum(n) FROM t"));
      assertTellsNothingOfItsProcess(
          Ignition.ignite("sluice-" + cluster.port(0)).cluster().forRemotes().node().attributes());

      Files.writeString(folders.get(1).resolve("t.csv"), "n\n2\n");
      assertThatThrownBy(() -> cluster.rows(0, "", "SELECT sum(n) FROM t"))
          .hasMessageContaining("sees another version of the files of t");
      cluster.assertNoMemoryIsHeld();
    }
  }

  /** Ignite always sends the versions of Java and of the operating system. */
  private static void assertTellsNothingOfItsProcess(Map<String, Object> attributes) {
    assertThat(attributes).containsEntry("org.apache.ignite.jvm.args", "");
    assertThat(attributes.keySet())
        .doesNotContainAnyElementsOf(System.getenv().keySet())
        .filteredOn(name -> System.getProperty(name) != null)
        .allMatch(name -> name.matches("java\\.version.*|java\\.vm\\.name|os\\..*"));
  }

  /** With TLS 1.2, a server that needs a client's certificate fails the handshake without one. */
  private static boolean isServedWithoutCertificate(Path store, int port) throws Exception {
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(KeyStore.getInstance(store.toFile(), PASSWORD));
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    try (Socket plain = new Socket(InetAddress.getLoopbackAddress(), port)) {
      plain.setSoTimeout(20_000);
      try (SSLSocket socket =
          (SSLSocket) context.getSocketFactory().createSocket(plain, NodeKeys.NAME, port, true)) {
        socket.setEnabledProtocols(new String[] {"TLSv1.2"});
        socket.startHandshake();
        return true;
      } catch (IOException refused) {
        return false;
      }
    }
  }

  private Path keystore() throws IOException, InterruptedException {
    Path store = temp.resolve("cluster.p12");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    command.addAll(List.of("-genkeypair", "-keyalg", "EC", "-dname", "CN=" + NodeKeys.NAME));
    command.addAll(List.of("-keystore", store.toString(), "-storepass", new String(PASSWORD)));
    assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
    return store;
  }
}
