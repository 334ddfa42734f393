package dev.sluice.runtime.plan;

/** What a join puts out, in terms of its probe side and its build side. */
public enum JoinKind {
  /** The matching pairs. */
  INNER,
  /** The pairs, and each probe row that has no match, with NULLs. */
  PROBE_OUTER,
  /** The pairs, and each build row that has no match, with NULLs. */
  BUILD_OUTER,
  /** The pairs, and the rows of both sides that have no match. */
  FULL_OUTER,
  /** Each probe row that has a match. */
  PROBE_SEMI,
  /** Each probe row that has no match. */
  PROBE_ANTI,
  /** Each build row that has a match. */
  BUILD_SEMI,
  /** Each build row that has no match. */
  BUILD_ANTI,
  /**
   * Each probe row, with a mark: TRUE if it has a match; NULL if not, but the condition was NULL
   * for a pair with equal keys, or a {@link JoinKey.Nulls#UNKNOWN} key met a NULL; else FALSE.
   */
  MARK;

  /** Whether the output depends on which build rows found a match. */
  public boolean tracksBuild() {
    return this == BUILD_OUTER || this == FULL_OUTER || this == BUILD_SEMI || this == BUILD_ANTI;
  }
}
