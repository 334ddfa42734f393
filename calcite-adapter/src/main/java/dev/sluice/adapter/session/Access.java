package dev.sluice.adapter.session;

/** What a session may do. */
public enum Access {
  /** Anything that the process may: the user runs Sluice in a JVM of their own. */
  FULL,
  /**
   * For a server's client: files are read only inside the folder and never written, and only
   * settings that cannot harm other clients may change.
   */
  CONFINED,
  /** The same, but COPY may write inside the folder. */
  CONFINED_WRITABLE
}
