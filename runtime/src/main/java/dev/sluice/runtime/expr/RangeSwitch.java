package dev.sluice.runtime.expr;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.Words;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * Finds the first label of a {@link Switch} whose range holds a value, by binary search. The n
 * constants cut the values into 2n + 1 regions: below the least, at it, up to the next, and so on.
 */
final class RangeSwitch {
  private final Type type;
  private final long[] bounds;
  private final int[] labelOfRegion;

  RangeSwitch(Workspace workspace, Switch run) {
    List<Expr.Constant> constants =
        run.labels().stream()
            .flatMap(label -> label.tests().stream())
            .map(ConstantTest::constant)
            .toList();
    Vector words = workspace.column(constants);
    type = words.type();
    Set<Long> distinct = new TreeSet<>((a, b) -> Words.compare(words.type(), a, b));
    for (int i = 0; i < constants.size(); i++) {
      CancelPoint.checkAt(i);
      distinct.add(words.get(i));
    }
    bounds = distinct.stream().mapToLong(Long::longValue).toArray();
    labelOfRegion = new int[2 * bounds.length + 1];
    Arrays.fill(labelOfRegion, -1);

    BitSet taken = new BitSet();
    int constant = 0;
    for (int label = 0; label < run.labels().size(); label++) {
      CancelPoint.checkAt(label);
      int from = 0;
      int to = labelOfRegion.length;
      for (ConstantTest test : run.labels().get(label).tests()) {
        int at = region(words.get(constant++));
        Op op = test.op();
        from =
            op == Op.LESS || op == Op.LESS_OR_EQUAL
                ? from
                : Math.max(from, op == Op.GREATER ? at + 1 : at);
        to =
            op == Op.GREATER || op == Op.GREATER_OR_EQUAL
                ? to
                : Math.min(to, op == Op.LESS ? at : at + 1);
      }
      for (int free = taken.nextClearBit(from); free < to; free = taken.nextClearBit(free)) {
        labelOfRegion[free] = label;
        taken.set(free);
      }
    }
  }

  /** Writes for each row the number of its label, or -1. */
  void find(Batch keys, int[] found) {
    Vector key = keys.column(0);
    for (int row = 0; row < keys.rows(); row++) {
      found[row] = key.isNull(row) ? -1 : labelOfRegion[region(key.get(row))];
    }
  }

  private int region(long word) {
    int low = 0;
    for (int high = bounds.length; low < high; ) {
      int middle = (low + high) >>> 1;
      int order = Words.compare(type, word, bounds[middle]);
      if (order == 0) {
        return 2 * middle + 1;
      }
      low = order > 0 ? middle + 1 : low;
      high = order > 0 ? high : middle;
    }
    return 2 * low;
  }
}
