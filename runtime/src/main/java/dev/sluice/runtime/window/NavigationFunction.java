package dev.sluice.runtime.window;

import dev.sluice.runtime.expr.Evaluator;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.ExprCompiler;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.plan.WindowCall;
import dev.sluice.runtime.plan.WindowCall.Kind;
import dev.sluice.runtime.sort.RowCursor;
import dev.sluice.runtime.sort.SortedRows;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;
import dev.sluice.runtime.window.Frames.Spans;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The functions that take their value from one other row. Each is the nth row, from the front or
 * the back, of some spans: LAG(x, 2) is the second from the back of the rows before the current
 * one.
 */
final class NavigationFunction implements WindowFunction {
  private static final long NO_ROW = -1;

  private final WindowCall call;
  private final Frames frames;
  private final SortedRows rows;
  private final OperatorContext context;
  private final @Nullable ValueIndex index;

  NavigationFunction(WindowCall call, Frames frames, SortedRows rows, OperatorContext context) {
    this.call = call;
    this.frames = frames;
    this.rows = rows;
    this.context = context;
    this.index = call.ignoreNulls() ? new ValueIndex(rows, call.arguments().get(0)) : null;
  }

  @Override
  public void survey(int page, Batch batch) {
    if (index != null) {
      index.survey(page, batch);
    }
  }

  @Override
  public void endSurvey() {
    if (index != null) {
      index.endSurvey();
    }
  }

  @Override
  public Evaluator newEvaluator() {
    return new Picker();
  }

  private final class Picker implements Evaluator {
    private final RowCursor cursor = new RowCursor(rows);
    private final ValueIndex.@Nullable Reader values = index == null ? null : index.new Reader();
    private dev.sluice.runtime.expr.@Nullable Evaluator defaults;

    @Override
    public void evaluate(Positions at, VectorBuffer out) {
      Vector counts =
          call.arguments().size() > 1 ? at.rows().column(call.arguments().get(1)) : null;
      boolean isShift = call.kind() == Kind.LAG || call.kind() == Kind.LEAD;
      long[] picked = isShift ? pickInPartition(at, counts) : pickInFrame(at, counts);
      Vector fallback = call.arguments().size() > 2 ? defaults(at.rows()) : null;
      int column = call.arguments().get(0);
      for (int i = 0; i < picked.length; i++) {
        if (counts != null && counts.isNull(i)) {
          out.setNull(i);
        } else if (picked[i] != NO_ROW) {
          int row = cursor.seek(picked[i]);
          Results.copy(cursor.batch().column(column), row, out, i);
        } else if (fallback != null) {
          Results.copy(fallback, i, out, i);
        } else {
          out.setNull(i);
        }
      }
    }

    private long[] pickInPartition(Positions at, @Nullable Vector counts) {
      long[] next = Arrays.stream(at.own()).map(position -> position + 1).toArray();
      List<Spans> before = numbered(List.of(new Spans(at.partitionStart(), at.own())));
      List<Spans> after = numbered(List.of(new Spans(next, at.partitionEnd())));
      long[] picked = new long[at.count()];
      for (int i = 0; i < picked.length; i++) {
        long count = counts == null ? 1 : WindowFunction.count(counts, i);
        long ahead = call.kind() == Kind.LEAD ? count : -count;
        picked[i] = ahead == 0 ? at.own()[i] : pick(ahead > 0 ? after : before, i, ahead);
      }
      return picked;
    }

    private long[] pickInFrame(Positions at, @Nullable Vector counts) {
      List<Spans> parts = numbered(frames.locate(at, cursor));
      long[] picked = new long[at.count()];
      for (int i = 0; i < picked.length; i++) {
        long nth =
            counts == null || counts.isNull(i) ? 1 : WindowFunction.positiveCount(counts, i, call);
        picked[i] = pick(parts, i, call.kind() == Kind.LAST_VALUE ? -1 : nth);
      }
      return picked;
    }

    /** The spans in terms of the rows that count. */
    private List<Spans> numbered(List<Spans> parts) {
      ValueIndex.Reader reader = values;
      return reader == null
          ? parts
          : parts.stream()
              .map(part -> new Spans(reader.numbers(part.from()), reader.numbers(part.to())))
              .toList();
    }

    /** The position of the nth row in row i's spans, counted from the back if n is negative. */
    private long pick(List<Spans> parts, int i, long n) {
      long left = Math.abs(n);
      for (int p = 0; p < parts.size(); p++) {
        Spans part = parts.get(n > 0 ? p : parts.size() - 1 - p);
        long size = part.to()[i] - part.from()[i];
        if (left <= size) {
          long number = n > 0 ? part.from()[i] + left - 1 : part.to()[i] - left;
          return values == null ? number : values.position(number);
        }
        left -= size;
      }
      return NO_ROW;
    }

    private Vector defaults(Batch batch) {
      if (defaults == null) {
        int column = call.arguments().get(2);
        Expr cast = Exprs.cast(new Expr.Column(column, batch.column(column).type()), call.type());
        defaults =
            new ExprCompiler(context.memory(), SortedRows.MAX_PAGE_ROWS, List.of(), Instant.EPOCH)
                .evaluator(cast);
      }
      return defaults.evaluate(batch);
    }
  }
}
