package dev.sluice.rules.estimate;

import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.HashJoin;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.plan.JoinKind;
import java.util.Collection;

/**
 * What the runtime's operators cost, in nanoseconds on one worker. A width counts columns, of which
 * a text is worth several, because whatever keeps it copies its bytes.
 */
public final class Costs {
  /** Reading, gathering or copying one word. */
  public static final double COLUMN = 0.7;

  /** Testing a row against the keys of a build. */
  public static final double RUNTIME_FILTER = 1;

  private static final double TEXT_WIDTH = 3;

  /** A hash table of this many entries stays in a core's cache. */
  private static final double CACHED_ENTRIES = 16_384;

  /** One that is this many times as large misses the cache at every access. */
  private static final double UNCACHED_FACTOR = 128;

  private Costs() {}

  /**
   * The work that a join is expected to do.
   *
   * @param pairs how many pairs have equal keys
   * @param pairCost what checking the other conditions costs for one of them
   */
  public record JoinWork(
      double probeRows, double buildRows, double pairs, double pairCost, double rows) {}

  public static double width(Iterable<Integer> carried, Columns columns) {
    double width = 0;
    for (int column : carried) {
      width += columns.type(column).isText() ? TEXT_WIDTH : 1;
    }
    return width;
  }

  /** Evaluating the expressions for one row. */
  public static double expressions(Collection<Expr> exprs) {
    double cost = 0;
    for (Expr expr : exprs) {
      cost += Exprs.cost(expr);
    }
    return cost;
  }

  /** Fetching the columns of a join's condition for one pair, and evaluating it. */
  public static double pairCondition(Expr condition) {
    return Exprs.cost(condition) + COLUMN * Exprs.columns(condition).cardinality();
  }

  public static double build(double rows, double width) {
    return rows * (6 + 14 * missRate(rows) + 1.5 * width);
  }

  /** Looking up the probe rows, checking the pairs, and putting out rows of a given width. */
  public static double probe(JoinKind kind, JoinWork work, double width) {
    double lookedUp = work.probeRows();
    if (HashJoin.dropsUnmatchedProbeRows(kind)) {
      // A runtime filter in the scan turns away most rows that have no match.
      lookedUp = Math.min(lookedUp, work.pairs());
    }
    double lookups =
        RUNTIME_FILTER * work.probeRows() + lookedUp * (0.5 + 6.5 * missRate(work.buildRows()));
    double marking =
        switch (kind) {
          case BUILD_OUTER, FULL_OUTER, BUILD_SEMI, BUILD_ANTI -> work.pairs() + work.buildRows();
          case INNER, PROBE_OUTER, PROBE_SEMI, PROBE_ANTI, MARK -> 0;
        };
    return lookups + marking + work.pairs() * work.pairCost() + copy(work.rows(), 1 + width);
  }

  public static double aggregate(double rows, double groups, double keyWidth, int calls) {
    double perRow = keyWidth == 0 ? 0 : 1 + keyWidth + 13 * missRate(groups);
    return rows * (perRow + 0.5 * calls) + groups * (10 + 2 * (keyWidth + calls));
  }

  /** Sorting rows, of which {@code kept} are wanted. */
  public static double sort(double rows, double kept, double width) {
    return 2 * rows + kept * (3 * Math.log(kept + 1) + 3 * width);
  }

  public static double copy(double rows, double width) {
    return rows * COLUMN * width;
  }

  private static double missRate(double entries) {
    if (entries <= CACHED_ENTRIES) {
      return 0;
    }
    return Math.min(1, Math.log(entries / CACHED_ENTRIES) / Math.log(UNCACHED_FACTOR));
  }
}
