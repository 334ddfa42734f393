package dev.sluice.runtime.window;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.expr.Evaluator;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.plan.SortKey;
import dev.sluice.runtime.sort.BatchSort;
import dev.sluice.runtime.sort.RowCursor;
import dev.sluice.runtime.sort.RowOrder;
import dev.sluice.runtime.sort.SortedRows;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.VectorBuffer;
import dev.sluice.runtime.window.Frames.Spans;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A percentile or concatenation over frames that move. The values that the frames of a page reach
 * are copied and ranked once, with half as many again that follow them if they are many. Each frame
 * among those is then a {@link RankSet}, changed from the one before. So a frame must fit in
 * memory.
 */
record MovingHolistic(Holistic holistic, Frames frames, SortedRows rows, Reservation memory)
    implements WindowFunction {
  private static final long VALUES_PER_STEP = 1 << 16;

  /** What sorting and ranking a value take of the Java heap. */
  private static final long RANKING_BYTES = 24;

  /** Ranking up to so many values again for each page costs less than reading ahead. */
  private static final long FEW_VALUES = 2L * SortedRows.MAX_PAGE_ROWS;

  @Override
  public @Nullable Frames incrementalFrames() {
    return holistic.readsAll() ? null : frames;
  }

  @Override
  public Evaluator newEvaluator() {
    return new Evaluator() {
      private final RowCursor cursor = new RowCursor(rows);
      private @Nullable Ranked ranked;

      @Override
      public int affordableRows(Positions at) {
        return holistic.readsAll()
            ? rowsWithFewValues(frames.locate(at, cursor), at.count())
            : at.count();
      }

      @Override
      public void evaluate(Positions at, VectorBuffer out) {
        List<Spans> parts = frames.locate(at, cursor);
        Ranked frame = reach(parts, at.rows().types());
        for (int i = 0; i < at.count(); i++) {
          CancelPoint.check();
          if (i > 0 && Frames.repeats(parts, i)) {
            Results.repeat(out, i);
          } else {
            frame.moveTo(parts, i);
            holistic.write(frame, 0, frame.members.size(), at.rows(), i, out);
          }
        }
      }

      private Ranked reach(List<Spans> parts, List<Type> input) {
        long first = parts.stream().flatMapToLong(p -> Arrays.stream(p.from())).min().orElseThrow();
        long end = parts.stream().flatMapToLong(p -> Arrays.stream(p.to())).max().orElseThrow();
        if (ranked == null || first < ranked.first || end > ranked.first + ranked.values.rows()) {
          if (ranked != null) {
            ranked.own.close();
          }
          long ahead = end - first > FEW_VALUES ? (end - first) / 2 : 0;
          ranked =
              new Ranked(
                  cursor,
                  first,
                  Math.min(end + ahead, rows.start(rows.pageCount())),
                  input,
                  parts.size());
        }
        return ranked;
      }
    };
  }

  private static int rowsWithFewValues(List<Spans> parts, int count) {
    int taken = 0;
    for (long values = 0; taken < count && values < VALUES_PER_STEP; taken++) {
      for (Spans part : parts) {
        values += part.to()[taken] - part.from()[taken];
      }
    }
    return taken;
  }

  /** The values of one frame, among all that were reached. */
  private final class Ranked implements Holistic.Sequence {
    private final Reservation own;
    private final Batch values;
    private final long first;
    private final int[] byRank;
    private final int[] rankOf;
    private final RankSet members;

    /** For each part of the frame, where it is now. */
    private final Spans held;

    Ranked(RowCursor cursor, long first, long end, List<Type> input, int parts) {
      this.own = memory.charged(RANKING_BYTES * (end - first));
      this.values = copy(cursor, first, end, input, own);
      this.first = first;
      // STRING_AGG keeps the window's order; the others are ordered by their value.
      List<SortKey> order =
          holistic.call().order().stream().map(k -> new SortKey(0, k.descending(), false)).toList();
      byRank = BatchSort.sort(values, new RowOrder(order));
      rankOf = new int[byRank.length];
      for (int rank = 0; rank < byRank.length; rank++) {
        CancelPoint.checkAt(rank);
        rankOf[byRank[rank]] = rank;
      }
      members = new RankSet(byRank.length);
      held = new Spans(new long[parts], new long[parts]);
      Arrays.fill(held.from(), first);
      Arrays.fill(held.to(), first);
    }

    /** Becomes the frame of row {@code i}. */
    void moveTo(List<Spans> parts, int i) {
      for (int p = 0; p < parts.size(); p++) {
        shift(held.to()[p], parts.get(p).to()[i], 1);
        shift(held.from()[p], parts.get(p).from()[i], -1);
        held.to()[p] = parts.get(p).to()[i];
        held.from()[p] = parts.get(p).from()[i];
      }
    }

    /** Moves an edge of the frame. Moving forward adds {@code by} of each row that it passes. */
    private void shift(long from, long to, int by) {
      for (long position = Math.min(from, to); position < Math.max(from, to); position++) {
        int row = (int) (position - first);
        CancelPoint.checkAt(row);
        if (!values.column(0).isNull(row)) {
          members.change(rankOf[row], from < to ? by : -by);
        }
      }
    }

    @Override
    public Batch read(long from, long to) {
      CancelPoint.checkAt((int) from);
      return values.slice(byRank[members.select((int) from)], 1);
    }
  }

  private Batch copy(RowCursor cursor, long first, long end, List<Type> input, Reservation owner) {
    int[] columns = holistic.columns().stream().mapToInt(Integer::intValue).toArray();
    List<Type> types = holistic.columns().stream().map(input::get).toList();
    BatchBuffer copy = new BatchBuffer(owner, types, Math.toIntExact(end - first));
    while (copy.room() > 0) {
      copy.append(cursor.read(first + copy.rows(), end).select(columns));
    }
    return copy.view();
  }
}
