package dev.sluice.runtime.sort;

import dev.sluice.runtime.bucket.OpenPage;
import dev.sluice.runtime.vector.Batch;
import org.jspecify.annotations.Nullable;

/** One worker's place in sorted rows. It holds one page, so rows near each other are cheap. */
public final class RowCursor implements AutoCloseable {
  private final SortedRows rows;
  private @Nullable OpenPage opened;
  private Batch batch = new Batch(0);
  private long start;

  public RowCursor(SortedRows rows) {
    this.rows = rows;
  }

  /**
   * Moves to the page that holds a position, and returns the number of that row in {@link #batch}.
   * Whatever was read from another page is no longer valid.
   */
  public int seek(long position) {
    if (position < start || position >= start + batch.rows()) {
      close();
      int page = rows.pageOf(position);
      opened = rows.open(page);
      batch = opened.rows();
      start = rows.start(page);
    }
    return (int) (position - start);
  }

  /** The page of the last {@link #seek}. */
  public Batch batch() {
    return batch;
  }

  /** The rows from one position up to another, or as many of them as are on one page. */
  public Batch read(long from, long to) {
    int row = seek(from);
    return batch.slice(row, (int) Math.min(to - from, batch.rows() - row));
  }

  @Override
  public void close() {
    if (opened != null) {
      opened.close();
      opened = null;
      batch = new Batch(0);
    }
  }
}
