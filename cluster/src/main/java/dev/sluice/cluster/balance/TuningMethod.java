package dev.sluice.cluster.balance;

/** The ways of giving buckets to nodes in Hua and Lee's paper on partition tuning. */
public enum TuningMethod {
  /** Each bucket goes to a node that is fixed in advance: no tuning. */
  GRACE,
  /** Rows are first spread evenly, then collected where the tuned assignment says. */
  TIJ,
  /** As GRACE, after which loaded nodes pass their excess buckets on. */
  ABJ,
  /** Rows stay put until the buckets are counted, and then move once at most. */
  ABJ_PLUS;

  @Override
  public String toString() {
    return this == ABJ_PLUS ? "ABJ+" : name();
  }
}
