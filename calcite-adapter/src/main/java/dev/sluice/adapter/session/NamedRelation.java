package dev.sluice.adapter.session;

/** A name that can stand after FROM. */
public record NamedRelation(String name, Kind kind) {
  /** Where its rows come from. */
  public enum Kind {
    /** A file or sub-folder of the session's folder. */
    FILE,
    /** Made by CREATE TABLE. */
    MEMORY,
    /** Registered by the application. */
    REGISTERED,
    VIEW
  }
}
