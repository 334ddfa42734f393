package dev.sluice.cli.server;

/** What a client connects with. */
enum DriverKind {
  AVATICA,
  /** Sluice's driver in revision 1 of its protocol; see {@link FirstRevisionBackend}. */
  SLUICE_FIRST_REVISION,
  SLUICE;

  /** Whether the client shows that it lives even while it waits for an answer. */
  boolean pings() {
    return this != AVATICA;
  }
}
