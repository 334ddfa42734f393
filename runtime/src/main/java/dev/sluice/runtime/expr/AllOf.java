package dev.sluice.runtime.expr;

import dev.sluice.runtime.vector.Batch;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;

/**
 * Selects by a conjunction: each condition sees only the rows that the others have left. It learns
 * which of them drop the most rows for their cost, and runs those first. Conditions that can fail
 * stay last and in their written order, so they never see a row that was guarded against.
 */
final class AllOf implements Selector {
  private static final int BATCHES_BETWEEN_SORTS = 16;

  /** One condition, and how it has done lately. */
  private static final class Conjunct {
    final Selector selector;
    final double cost;
    final boolean canFail;
    double seen = 2;
    double dropped = 1;

    Conjunct(Expr condition, Selector selector) {
      this.selector = selector;
      this.cost = Exprs.cost(condition) + 0.5;
      this.canFail = Exprs.canFail(condition);
    }

    double costPerDroppedRow() {
      return canFail ? Double.POSITIVE_INFINITY : cost * seen / dropped;
    }
  }

  private final Conjunct[] conjuncts;
  private long batches;

  AllOf(List<Expr> conditions, Function<Expr, Selector> compiler) {
    this.conjuncts =
        conditions.stream()
            .map(condition -> new Conjunct(condition, compiler.apply(condition)))
            .toArray(Conjunct[]::new);
  }

  @Override
  public int select(Batch input, int[] rows, int count) {
    if (batches < 2 || batches % BATCHES_BETWEEN_SORTS == 0) {
      reorder();
    }
    batches++;
    int left = count;
    for (int i = 0; i < conjuncts.length && left > 0; i++) {
      Conjunct conjunct = conjuncts[i];
      int kept = conjunct.selector.select(input, rows, left);
      conjunct.seen += left;
      conjunct.dropped += left - kept;
      left = kept;
    }
    return left;
  }

  /**
   * The sort is stable. The counts fade towards an even chance, so that the order follows the data.
   */
  private void reorder() {
    Arrays.sort(conjuncts, Comparator.comparingDouble(Conjunct::costPerDroppedRow));
    for (Conjunct conjunct : conjuncts) {
      conjunct.seen = conjunct.seen / 2 + 1;
      conjunct.dropped = conjunct.dropped / 2 + 0.5;
    }
  }
}
