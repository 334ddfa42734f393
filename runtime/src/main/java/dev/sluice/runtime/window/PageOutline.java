package dev.sluice.runtime.window;

import dev.sluice.runtime.plan.SortKey;
import dev.sluice.runtime.sort.RowCursor;
import dev.sluice.runtime.sort.SortedRows;
import dev.sluice.runtime.vector.Batch;
import java.util.List;
import java.util.stream.Stream;

/** What a page must know about the others to find the {@link Positions} of its rows. */
final class PageOutline {
  private final SortedRows rows;
  private final Stretches partitions;
  private final Stretches peers;

  /** The dense rank of each page's last row; until the survey ends, counted within the page. */
  private final long[] lastDenseRank;

  private final boolean[] startsPartition;

  PageOutline(SortedRows rows, List<Integer> partition, List<SortKey> order) {
    this.rows = rows;
    partitions = new Stretches(rows, partition);
    peers =
        new Stretches(
            rows, Stream.concat(partition.stream(), order.stream().map(SortKey::column)).toList());
    lastDenseRank = new long[rows.pageCount()];
    startsPartition = new boolean[rows.pageCount()];
  }

  /** Looks at one page. Different pages may be surveyed at once. */
  void survey(int page, Batch batch) {
    try (RowCursor cursor = new RowCursor(rows)) {
      long first = rows.start(page);
      Batch before = page == 0 ? null : cursor.read(first - 1, first);
      boolean[] newPartition = partitions.survey(page, batch, before);
      boolean[] newPeers = peers.survey(page, batch, before);
      long rank = 0;
      boolean restarted = false;
      for (int row = 0; row < batch.rows(); row++) {
        rank = newPartition[row] ? 1 : rank + (newPeers[row] ? 1 : 0);
        restarted |= newPartition[row];
      }
      lastDenseRank[page] = rank;
      startsPartition[page] = restarted;
    }
  }

  void endSurvey() {
    partitions.endSurvey();
    peers.endSurvey();
    for (int page = 1; page < lastDenseRank.length; page++) {
      lastDenseRank[page] += startsPartition[page] ? 0 : lastDenseRank[page - 1];
    }
  }

  Positions locate(int page, Batch batch) {
    int count = batch.rows();
    Positions at =
        new Positions(
            batch,
            new long[count],
            new long[count],
            new long[count],
            new long[count],
            new long[count],
            new long[count]);
    partitions.locate(page, batch, at.partitionStart(), at.partitionEnd());
    peers.locate(page, batch, at.peerStart(), at.peerEnd());
    long rank = page == 0 ? 0 : lastDenseRank[page - 1];
    for (int row = 0; row < count; row++) {
      long own = rows.start(page) + row;
      rank = own == at.partitionStart()[row] ? 1 : rank + (own == at.peerStart()[row] ? 1 : 0);
      at.own()[row] = own;
      at.denseRank()[row] = rank;
    }
    return at;
  }
}
