package dev.sluice.cluster.exchange;

/** What came over the network. */
public record Traffic(long rows, long bytes) {
  public static final Traffic NONE = new Traffic(0, 0);

  public Traffic plus(Traffic other) {
    return new Traffic(rows + other.rows, bytes + other.bytes);
  }
}
