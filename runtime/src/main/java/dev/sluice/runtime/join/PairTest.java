package dev.sluice.runtime.join;

import dev.sluice.runtime.expr.Evaluator;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Selector;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.plan.JoinKind;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Selection;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;
import dev.sluice.runtime.vector.Words;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Drops the candidate pairs that do not really match: by their keys, then by the condition. */
final class PairTest {
  private final JoinLayout layout;
  private final int[] positions;
  private final int[] columnsUsed;
  private final VectorBuffer[] buffers;
  private final Vector[] columns;
  private final @Nullable Selector selector;

  /** A mark join tells FALSE from NULL, so it needs the condition's values. */
  private final @Nullable Evaluator evaluator;

  PairTest(JoinLayout layout, OperatorContext context) {
    this.layout = layout;
    positions = new int[context.batchRows()];
    Expr condition = layout.node.condition();
    boolean mark = layout.node.kind() == JoinKind.MARK;
    selector = condition == null || mark ? null : context.compiler().selector(condition);
    evaluator = condition == null || !mark ? null : context.compiler().evaluator(condition);
    columnsUsed = condition == null ? new int[0] : Exprs.columns(condition).stream().toArray();
    columns =
        Stream.concat(layout.node.probe().types().stream(), layout.node.build().types().stream())
            .map(type -> new Vector(type, 0, 0))
            .toArray(Vector[]::new);
    buffers = new VectorBuffer[columnsUsed.length];
    Arrays.setAll(
        buffers,
        i -> new VectorBuffer(context.memory(), columns[columnsUsed[i]].type(), positions.length));
  }

  /** Whether some pairs that the table's index finds may yet be dropped. */
  boolean isNeeded(JoinTable table) {
    return layout.node.condition() != null || !table.coder().isExact();
  }

  void apply(Pairs pairs, Batch probe, JoinTable table, MatchFlags flags) {
    for (int k = 0; !table.coder().isExact() && k < layout.keyCount(); k++) {
      keepEqual(pairs, probe.column(layout.probeKeys[k]), table.columns().column(k));
    }
    int size = pairs.size();
    if (size > 0 && selector != null) {
      Batch candidates = gather(pairs, probe, table);
      pairs.keep(positions, selector.select(candidates, Selection.all(positions, size), size));
    } else if (size > 0 && evaluator != null) {
      keepTrue(pairs, evaluator.evaluate(gather(pairs, probe, table)), flags);
    }
  }

  private void keepEqual(Pairs pairs, Vector probe, Vector build) {
    int[] probeRows = pairs.probeRows();
    int[] buildRows = pairs.buildRows();
    boolean floating = build.type().isFloating();
    boolean heap = build.type().usesHeap() && probe.type().usesHeap();
    int count = 0;
    for (int i = 0; i < pairs.size(); i++) {
      long a = probe.get(probeRows[i]);
      long b = build.get(buildRows[i]);
      boolean equal =
          a == b
              || (heap && Heap.equal(a, b))
              || (floating && Words.canonicalDouble(a) == Words.canonicalDouble(b));
      positions[count] = i;
      count += equal && probe.isNull(probeRows[i]) == build.isNull(buildRows[i]) ? 1 : 0;
    }
    pairs.keep(positions, count);
  }

  private void keepTrue(Pairs pairs, Vector values, MatchFlags flags) {
    int[] probeRows = pairs.probeRows();
    int count = 0;
    for (int i = 0; i < pairs.size(); i++) {
      if (values.isNull(i)) {
        flags.unknown[probeRows[i]] = 1;
      }
      positions[count] = i;
      count += (int) values.get(i);
    }
    pairs.keep(positions, count);
  }

  private Batch gather(Pairs pairs, Batch probe, JoinTable table) {
    for (int i = 0; i < columnsUsed.length; i++) {
      int c = columnsUsed[i];
      columns[c] =
          c < layout.probeWidth
              ? pairs.probeColumn(probe.column(c), buffers[i])
              : pairs.buildColumn(table.columns().column(layout.storedPosition(c)), buffers[i]);
    }
    return new Batch(pairs.size(), columns.clone());
  }
}
