package dev.sluice.runtime.window;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.ExprCompiler;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.SortKey;
import dev.sluice.runtime.plan.WindowFrame;
import dev.sluice.runtime.plan.WindowFrame.Bound;
import dev.sluice.runtime.plan.WindowFrame.Exclusion;
import dev.sluice.runtime.plan.WindowFrame.Side;
import dev.sluice.runtime.sort.RowCursor;
import dev.sluice.runtime.vector.Interval;
import dev.sluice.runtime.vector.Type;
import java.time.temporal.TemporalAmount;
import java.util.List;

/** Finds the frames of rows. Any thread may use it. */
final class Frames {
  /** One end of the frames. */
  interface Edge {
    /** For each row, a position from the start of its partition to the end. */
    long[] locate(Positions at, RowCursor cursor);
  }

  /** For each row, the positions from one up to another, which is never less. */
  record Spans(long[] from, long[] to) {}

  private final Edge start;
  private final Edge end;
  private final Exclusion exclusion;

  /** Evaluates the frame's offsets, and fails if they make no sense. */
  Frames(WindowFrame frame, PlanNode.Window node, OperatorContext context) {
    start = edge(frame.unit(), frame.start(), false, node, context);
    end = edge(frame.unit(), frame.end(), true, node, context);
    exclusion = frame.exclusion();
  }

  /** Whether each row's frame is its whole partition. */
  static boolean isWholePartition(WindowFrame frame, List<SortKey> order) {
    boolean allArePeers = order.isEmpty() && frame.unit() == WindowFrame.Unit.RANGE;
    boolean unbounded =
        frame.start().side() == Side.UNBOUNDED && frame.end().side() == Side.UNBOUNDED;
    return (allArePeers || unbounded) && frame.exclusion() == Exclusion.NO_OTHERS;
  }

  /** The parts of the frames, in order. There is one, unless an exclusion cuts them up. */
  List<Spans> locate(Positions at, RowCursor cursor) {
    long[] from = start.locate(at, cursor);
    long[] to = end.locate(at, cursor);
    Spans whole = within(new Spans(from, to), from, to);
    if (exclusion == Exclusion.NO_OTHERS) {
      return List.of(whole);
    }
    long[] next = shifted(at, 1);
    boolean onlyRow = exclusion == Exclusion.CURRENT_ROW;
    Spans before = within(whole, from, onlyRow ? at.own() : at.peerStart());
    Spans after = within(whole, onlyRow ? next : at.peerEnd(), to);
    return exclusion == Exclusion.TIES
        ? List.of(before, within(whole, at.own(), next), after)
        : List.of(before, after);
  }

  /** Whether row {@code i} has the same frame as the row before it. */
  static boolean repeats(List<Spans> parts, int i) {
    for (int p = 0; p < parts.size(); p++) {
      Spans part = parts.get(p);
      if (part.from[i] != part.from[i - 1] || part.to[i] != part.to[i - 1]) {
        return false;
      }
    }
    return true;
  }

  /** The parts of some spans that lie between two other positions. */
  private static Spans within(Spans outer, long[] from, long[] to) {
    Spans inner = new Spans(new long[from.length], new long[from.length]);
    for (int i = 0; i < from.length; i++) {
      inner.from[i] = Math.max(outer.from[i], from[i]);
      inner.to[i] = Math.max(inner.from[i], Math.min(outer.to[i], to[i]));
    }
    return inner;
  }

  private static Edge edge(
      WindowFrame.Unit unit,
      Bound bound,
      boolean isEnd,
      PlanNode.Window node,
      OperatorContext context) {
    if (bound.side() == Side.UNBOUNDED) {
      return (at, cursor) -> isEnd ? at.partitionEnd() : at.partitionStart();
    }
    Object offset = bound.offset() == null ? (Object) 0 : offset(bound.offset(), context);
    boolean following = bound.side() == Side.FOLLOWING;
    if (unit == WindowFrame.Unit.ROWS) {
      long rows = (following ? 1 : -1) * rowCount(offset) + (isEnd ? 1 : 0);
      return (at, cursor) -> shifted(at, rows);
    }
    if (bound.side() == Side.CURRENT_ROW) {
      return (at, cursor) -> isEnd ? at.peerEnd() : at.peerStart();
    }
    if (node.order().size() != 1) {
      throw invalid("A RANGE frame with an offset needs exactly one ORDER BY column");
    }
    SortKey key = node.order().get(0);
    Type type = node.input().types().get(key.column());
    return new RangeEdge(key, Distance.of(type, key.descending(), offset, following, isEnd), isEnd);
  }

  private static long[] shifted(Positions at, long rows) {
    long[] shifted = new long[at.count()];
    for (int i = 0; i < shifted.length; i++) {
      long position = at.own()[i] + rows;
      shifted[i] = Math.max(at.partitionStart()[i], Math.min(at.partitionEnd()[i], position));
    }
    return shifted;
  }

  private static Object offset(Expr expr, OperatorContext context) {
    Object offset = ExprCompiler.valueOf(expr, context.parameters());
    if ((offset instanceof Number number && number.doubleValue() >= 0)
        || ((offset instanceof TemporalAmount || offset instanceof Interval)
            && Interval.of(offset).signum() >= 0)) {
      return offset;
    }
    throw invalid("The offset of a window frame must be a number or an interval, and not negative");
  }

  private static long rowCount(Object offset) {
    if (offset instanceof Number number && number.doubleValue() % 1 == 0) {
      return Math.min(1L << 61, (long) number.doubleValue());
    }
    throw invalid("The offset of a ROWS frame must be a whole number");
  }

  private static SluiceException invalid(String message) {
    return new SluiceException(ErrorCode.INVALID_ARGUMENT, message);
  }
}
