package dev.sluice.cli;

import dev.sluice.adapter.session.Clustering;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that make a server a node of a cluster. */
final class ClusterOptions {
  @Option(
      names = "--cluster-port",
      paramLabel = "PORT",
      description = "Join a cluster. The node also takes PORT + 100 and PORT + 200.")
  private @Nullable Integer port;

  @Option(
      names = "--peers",
      paramLabel = "HOST:PORT",
      split = ",",
      description = "The cluster ports of the nodes.")
  private List<String> peers = List.of();

  @Option(
      names = "--cluster-keystore",
      paramLabel = "FILE",
      description =
          "The PKCS #12 file by which nodes know each other; its password is in SLUICE_CLUSTER_PASSWORD.")
  private @Nullable Path keyStore;

  /** Null for a server on its own. */
  Clustering.@Nullable Options at(InetAddress host) {
    if (port == null && peers.isEmpty() && keyStore == null) {
      return null;
    }
    if (port == null || peers.isEmpty()) {
      throw new SluiceException(
          ErrorCode.INVALID_SETTING, "A node of a cluster needs both --cluster-port and --peers");
    }
    String password = System.getenv().getOrDefault("SLUICE_CLUSTER_PASSWORD", "");
    return new Clustering.Options(host.getHostAddress(), port, peers, keyStore, password);
  }
}
