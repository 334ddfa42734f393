package dev.sluice.cluster.member;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;

/** A node stopped answering. The query can be run again without it. */
public final class NodeLost extends SluiceException {
  private static final long serialVersionUID = 1;

  public NodeLost(Peer peer, Throwable cause) {
    super(ErrorCode.NODE_LOST, "Lost contact with the node " + peer, cause);
  }

  /** The error that another node reported. One that cancels a query unasked is shutting down. */
  public static SluiceException orFailure(Peer peer, ErrorCode code, String message) {
    SluiceException failure = new SluiceException(code, message);
    return code == ErrorCode.CANCELLED ? new NodeLost(peer, failure) : failure;
  }
}
