package dev.sluice.cli.server;

import dev.sluice.adapter.session.Access;
import dev.sluice.adapter.session.Settings;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What a server serves, where, and to whom.
 *
 * @param port 0 for any that is free
 * @param users who may connect; anybody on this machine if null
 * @param keyStore the key and certificate for TLS; plain HTTP if null
 */
public record ServerOptions(
    Path folder,
    Settings settings,
    Access access,
    InetAddress host,
    int port,
    @Nullable Users users,
    @Nullable KeyStoreFile keyStore,
    Limits limits) {

  public ServerOptions {
    if (users == null && !host.isLoopbackAddress()) {
      throw new SluiceException(
          ErrorCode.NOT_PERMITTED,
          "Listening on " + host.getHostAddress() + " needs --users: other machines can reach it");
    }
  }

  /** A PKCS #12 or JKS file. */
  public record KeyStoreFile(Path file, String password) {
    @Override
    public String toString() {
      return file.toString();
    }
  }

  /**
   * What clients may use up.
   *
   * @param queryTimeout from a statement's arrival to its last row
   * @param idleTimeout the silence after which a client counts as gone
   */
  public record Limits(int connections, Duration queryTimeout, Duration idleTimeout) {
    public static final int REQUEST_BYTES = 16 << 20;
    public static final int STATEMENTS_PER_CONNECTION = 256;

    /** The requests that may be planning or waiting for rows at once. */
    int workingRequests() {
      return 2 * connections;
    }
  }
}
