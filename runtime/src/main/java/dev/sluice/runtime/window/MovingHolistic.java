package dev.sluice.runtime.window;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.plan.SortKey;
import dev.sluice.runtime.sort.BatchSort;
import dev.sluice.runtime.sort.RowCursor;
import dev.sluice.runtime.sort.RowOrder;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.VectorBuffer;
import dev.sluice.runtime.window.Frames.Spans;
import java.util.Arrays;
import java.util.List;

/**
 * A holistic aggregate over frames that move. The values that the frames of a page reach are copied
 * and ranked once; each frame is then a {@link RankSet}, changed from the one before. So unlike the
 * other functions, this needs a frame to fit in memory, and slows down with frames of many pages.
 */
record MovingHolistic(Holistic holistic, Frames frames, RowCursor cursor, Reservation memory)
    implements WindowFunction.Evaluator {
  private static final long VALUES_PER_STEP = 1 << 16;

  /** What sorting and ranking a value take of the Java heap. */
  private static final long RANKING_BYTES = 24;

  @Override
  public int affordableRows(Positions at) {
    if (!holistic.readsAll()) {
      return at.count();
    }
    List<Spans> parts = frames.locate(at, cursor);
    int rows = 0;
    for (long values = 0; rows < at.count() && values < VALUES_PER_STEP; rows++) {
      for (Spans part : parts) {
        values += part.to()[rows] - part.from()[rows];
      }
    }
    return rows;
  }

  @Override
  public void evaluate(Positions at, VectorBuffer out) {
    List<Spans> parts = frames.locate(at, cursor);
    long first = parts.stream().flatMapToLong(p -> Arrays.stream(p.from())).min().orElseThrow();
    long end = parts.stream().flatMapToLong(p -> Arrays.stream(p.to())).max().orElseThrow();
    try (Reservation ranks = memory.charged(RANKING_BYTES * (end - first));
        BatchBuffer reached = copy(first, end, at.rows().types())) {
      Ranked frame = new Ranked(reached.view(), first);
      for (int i = 0; i < at.count(); i++) {
        CancelPoint.check();
        if (i > 0 && Frames.repeats(parts, i)) {
          Results.repeat(out, i);
          continue;
        }
        for (Spans part : parts) {
          frame.shift(i == 0 ? part.from()[0] : part.to()[i - 1], part.to()[i], 1);
          frame.shift(part.from()[Math.max(0, i - 1)], part.from()[i], -1);
        }
        holistic.write(frame, 0, frame.members.size(), at.rows(), i, out);
      }
    }
  }

  private BatchBuffer copy(long first, long end, List<Type> input) {
    int[] columns = holistic.columns().stream().mapToInt(Integer::intValue).toArray();
    List<Type> types = holistic.columns().stream().map(input::get).toList();
    BatchBuffer copy = new BatchBuffer(memory, types, Math.toIntExact(end - first));
    while (copy.room() > 0) {
      copy.append(cursor.read(first + copy.rows(), end).select(columns));
    }
    return copy;
  }

  /** The values of one frame, among all that were reached. */
  private final class Ranked implements Holistic.Sequence {
    private final Batch values;
    private final long first;
    private final int[] byRank;
    private final int[] rankOf;
    private final RankSet members;

    Ranked(Batch values, long first) {
      this.values = values;
      this.first = first;
      // STRING_AGG keeps the window's order; the others are ordered by their value.
      List<SortKey> order =
          holistic.call().order().stream().map(k -> new SortKey(0, k.descending(), false)).toList();
      byRank = BatchSort.sort(values, new RowOrder(order));
      rankOf = new int[byRank.length];
      for (int rank = 0; rank < byRank.length; rank++) {
        rankOf[byRank[rank]] = rank;
      }
      members = new RankSet(byRank.length);
    }

    /** Moves an edge of the frame. Moving forward adds {@code by} of each row that it passes. */
    void shift(long from, long to, int by) {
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
      return values.slice(byRank[members.select((int) from)], 1);
    }
  }
}
