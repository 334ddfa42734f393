package dev.sluice.runtime.window;

import dev.sluice.runtime.plan.SortKey;
import dev.sluice.runtime.sort.RowCursor;
import dev.sluice.runtime.vector.Vector;

/** One end of RANGE frames with an offset. Each row's is sought from that of the row before. */
record RangeEdge(SortKey key, Distance distance, boolean isEnd) implements Frames.Edge {
  @Override
  public long[] locate(Positions at, RowCursor cursor) {
    Vector values = at.rows().column(key.column());
    long[] edges = new long[at.count()];
    for (int i = 0; i < edges.length; i++) {
      long start = at.partitionStart()[i];
      long end = at.partitionEnd()[i];
      if (values.isNull(i)) {
        edges[i] = isEnd ? at.peerEnd()[i] : at.peerStart()[i];
      } else if (i > 0 && at.peerStart()[i] == at.peerStart()[i - 1]) {
        edges[i] = edges[i - 1];
      } else {
        long guess = i > 0 && start == at.partitionStart()[i - 1] ? edges[i - 1] : at.own()[i];
        edges[i] = search(cursor, values.get(i), guess, start, end);
      }
    }
    return edges;
  }

  /** Brackets the edge by steps that double as they leave the guess, then halves the bracket. */
  private long search(RowCursor cursor, long current, long guess, long start, long end) {
    long low = guess;
    long high = guess;
    for (long step = 1; high < end && !isReached(cursor, high, current); step *= 2) {
      low = high + 1;
      high = Math.min(end, high + step);
    }
    if (high == guess) {
      for (long step = 1; low > start && isReached(cursor, low - 1, current); step *= 2) {
        high = low - 1;
        low = Math.max(start, low - step);
      }
    }
    while (low < high) {
      long middle = (low + high) >>> 1;
      if (isReached(cursor, middle, current)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  private boolean isReached(RowCursor cursor, long position, long current) {
    int row = cursor.seek(position);
    Vector values = cursor.batch().column(key.column());
    return values.isNull(row) ? !key.nullsFirst() : distance.isReached(values.get(row), current);
  }
}
