package dev.sluice.cluster.member;

import java.util.UUID;

/** A node. One that is restarted comes back with a new id. */
public record Peer(UUID id, String host, int port, int flightPort) {
  @Override
  public String toString() {
    return host + ":" + port;
  }
}
