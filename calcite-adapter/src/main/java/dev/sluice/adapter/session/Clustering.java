package dev.sluice.adapter.session;


import java.util.List;
import org.jspecify.annotations.Nullable;
import java.nio.file.Path;

/** How a server joins a cluster. The cluster module provides it as a service, if it is there. */
public interface Clustering {
  /**
   * Where the node listens, and whom it talks to.
   *
   * @param peers as {@code host:port}
   * @param keystore the node's key and the certificates that it trusts, for TLS
   */
  record Options(
      String host, int port, List<String> peers, @Nullable Path keystore, String password) {}

  /** Joins with the session's engine and folder, and returns what leaves the cluster again. */
  Runnable join(Session session, Options options);
}
