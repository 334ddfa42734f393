package dev.sluice.adapter.remote;

/**
 * The requests of the driver's protocol. Each is a POST to {@link #PATH} that holds the call's
 * name, the connection's id and the arguments. The answer is {@code true} and the results, or
 * {@code false} and a failure.
 */
public enum RemoteCall {
  /**
   * Settings, then the driver's {@link #REVISION} unless that is 1; gives the milliseconds of
   * silence after which the server drops the connection.
   */
  OPEN,
  PING,
  CLOSE,
  /** Gives the names and kinds of the tables. */
  RELATIONS,
  /** A table's name; gives its fields. */
  COLUMNS,
  /** Gives the names of the functions. */
  FUNCTIONS,
  /** SQL; gives the types of its parameters and the fields of its result. */
  PREPARE,
  /** Gives the id of a new statement, so that it can be released even while it is planned. */
  CREATE,
  /**
   * A statement, SQL, parameters and a timeout in milliseconds; gives fields, or none and a count.
   */
  EXECUTE,
  /**
   * A statement; gives batches, each after {@code true}, then {@code false} and whether more
   * follow.
   */
  FETCH,
  /** A statement; gives the bits of the share of its work that is done. */
  PROGRESS,
  /** A statement, which is cancelled and forgotten. */
  RELEASE;

  public static final String PATH = "/sluice/1";

  /**
   * A server answers each driver in its own revision. The second added intervals of several fields.
   */
  public static final int REVISION = 2;
}
