package dev.sluice.runtime.plan;

import dev.sluice.runtime.expr.Expr;
import org.jspecify.annotations.Nullable;

/** The rows of its partition that a window function sees from the current row. */
public record WindowFrame(Unit unit, Bound start, Bound end, Exclusion exclusion) {
  /** From the start of the partition to the current row's last peer, as when SQL names no frame. */
  public static final WindowFrame DEFAULT =
      new WindowFrame(Unit.RANGE, Bound.UNBOUNDED, Bound.CURRENT_ROW, Exclusion.NO_OTHERS);

  /** What an offset measures: rows, or the difference in the only ordering column. */
  public enum Unit {
    ROWS,
    RANGE
  }

  /** Where a bound lies. UNBOUNDED is the partition's first row as a start, its last as an end. */
  public enum Side {
    UNBOUNDED,
    PRECEDING,
    CURRENT_ROW,
    FOLLOWING
  }

  /** The rows that are taken out of the frame. Peers are rows that the ordering leaves equal. */
  public enum Exclusion {
    NO_OTHERS,
    CURRENT_ROW,
    /** The current row and its peers. */
    GROUP,
    /** The current row's peers, but not the row itself. */
    TIES
  }

  /**
   * One end of a frame.
   *
   * @param offset for PRECEDING and FOLLOWING, a number or an interval, without columns
   */
  public record Bound(Side side, @Nullable Expr offset) {
    public static final Bound UNBOUNDED = new Bound(Side.UNBOUNDED, null);
    public static final Bound CURRENT_ROW = new Bound(Side.CURRENT_ROW, null);
  }
}
