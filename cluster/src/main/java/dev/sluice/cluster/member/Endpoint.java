package dev.sluice.cluster.member;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a node listens, and whom it talks to. It takes three ports: the one that is given for
 * membership, that plus 100 for calls, and that plus 200 for rows.
 *
 * @param peers the membership addresses of the nodes, as {@code host:port}
 * @param keys what nodes prove themselves with; null only if everything is on loopback
 */
public record Endpoint(String host, int port, List<String> peers, @Nullable NodeKeys keys) {
  private static final int HIGHEST_PORT = 65_535 - 200;

  public Endpoint {
    boolean loopback = isLoopback(host);
    checkPort(port);
    for (String peer : peers) {
      int colon = peer.lastIndexOf(':');
      if (colon < 1 || !peer.substring(colon + 1).matches("\\d{1,5}")) {
        throw invalid("A peer must be HOST:PORT, not '" + peer + "'");
      }
      checkPort(Integer.parseInt(peer.substring(colon + 1)));
      loopback &= isLoopback(peer.substring(0, colon));
    }
    if (!loopback && keys == null) {
      throw invalid("Nodes that are not all on loopback must use TLS: give --cluster-keystore");
    }
  }

  int callPort() {
    return port + 100;
  }

  public int flightPort() {
    return port + 200;
  }

  private static void checkPort(int port) {
    if (port < 1024 || port > HIGHEST_PORT) {
      throw invalid("A cluster port must be from 1024 to " + HIGHEST_PORT + ", not " + port);
    }
  }

  private static boolean isLoopback(String host) {
    try {
      InetAddress address = InetAddress.getByName(host);
      if (address.isAnyLocalAddress()) {
        throw invalid("A node needs an address that the others can reach, not " + host);
      }
      return address.isLoopbackAddress();
    } catch (UnknownHostException e) {
      throw invalid("Unknown host '" + host + "'");
    }
  }

  private static SluiceException invalid(String message) {
    return new SluiceException(ErrorCode.INVALID_SETTING, message);
  }
}
