package dev.sluice.runtime.expr.kernel;

/** The errors that evaluating something can raise, from the least troubling on. */
public enum Failure {
  NONE,
  /** Only for values near the limits of their type. */
  OVERFLOW,
  /** For everyday values too, such as a divisor of 0 or a text that is no number. */
  ERROR;

  public static Failure overflowIf(boolean possible) {
    return possible ? OVERFLOW : NONE;
  }

  /** The worse of two. */
  public Failure or(Failure other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
