package dev.sluice.adapter.session;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.nio.file.Path;
import java.util.List;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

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

  static Clustering find() {
    return ServiceLoader.load(Clustering.class)
        .findFirst()
        .orElseThrow(
            () ->
                new SluiceException(
                    ErrorCode.INVALID_SETTING, "The cluster module is not on the class path"));
  }

  /** Joins with the session's engine and folder, and returns what leaves the cluster again. */
  Runnable join(Session session, Options options);
}
