package dev.sluice.runtime.window;

import dev.sluice.runtime.expr.Evaluator;
import dev.sluice.runtime.plan.WindowCall;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;

/** The functions that depend only on where a row stands in its partition. */
record RankingFunction(WindowCall call) implements WindowFunction, WindowFunction.Evaluator {
  @Override
  public Evaluator newEvaluator() {
    return this;
  }

  @Override
  public void evaluate(Positions at, VectorBuffer out) {
    for (int i = 0; i < at.count(); i++) {
      long start = at.partitionStart()[i];
      long size = at.partitionEnd()[i] - start;
      long ahead = at.peerStart()[i] - start;
      switch (call.kind()) {
        case ROW_NUMBER -> out.set(i, at.own()[i] - start + 1);
        case RANK -> out.set(i, ahead + 1);
        case DENSE_RANK -> out.set(i, at.denseRank()[i]);
        case PERCENT_RANK -> out.setDouble(i, size == 1 ? 0 : (double) ahead / (size - 1));
        case CUME_DIST -> out.setDouble(i, (double) (at.peerEnd()[i] - start) / size);
        default -> writeTile(at.rows(), i, at.own()[i] - start, size, out);
      }
    }
  }

  /** The first {@code size % tiles} tiles have a row more than the others. */
  private void writeTile(Batch rows, int i, long index, long size, VectorBuffer out) {
    Vector argument = rows.column(call.arguments().get(0));
    if (argument.isNull(i)) {
      out.setNull(i);
      return;
    }
    long tiles = WindowFunction.positiveCount(argument, i, call);
    long small = size / tiles;
    long larger = size % tiles;
    boolean inLarger = index < larger * (small + 1);
    out.set(i, 1 + (inLarger ? index / (small + 1) : (index - larger) / small));
  }
}
