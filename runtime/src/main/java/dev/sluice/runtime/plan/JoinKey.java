package dev.sluice.runtime.plan;

/**
 * An equality between a probe column and a build column, whose words mean the same: their types are
 * equal, or both integers, or both floating, or decimals of one scale.
 */
public record JoinKey(int probeColumn, int buildColumn, Nulls nulls) {
  /** What a NULL in the key does. */
  public enum Nulls {
    /** It matches nothing, as with {@code =}. */
    DISTINCT,
    /** It matches a NULL, as with {@code IS NOT DISTINCT FROM}. */
    EQUAL,
    /**
     * It makes the comparison unknown, as with {@code IN}. Only for the sole key of a {@link
     * JoinKind#MARK} join that has no other condition.
     */
    UNKNOWN
  }
}
