package dev.sluice.runtime.cache;

import dev.sluice.runtime.table.PartReader;
import dev.sluice.runtime.vector.Batch;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The rows of a part in order: cached columns side by side with those read from the table. */
public final class PartStream implements AutoCloseable {
  private final @Nullable PinnedPart cached;
  private final @Nullable PartReader reader;

  /** Where each of the reader's columns goes among all the columns. */
  private final int[] positions;

  private Batch batch = new Batch(0);
  private int usedOfBatch;
  private long row;

  PartStream(@Nullable PinnedPart cached, @Nullable PartReader reader, int[] positions) {
    this.cached = cached;
    this.reader = reader;
    this.positions = positions;
  }

  /**
   * Points {@code into} at the next rows, which stay valid until the next call, and returns how
   * many there are: at most {@link Chunk#ROWS}, and 0 at the end.
   */
  public int next(Chunk[] into) {
    if (reader == null) {
      int rows = Objects.requireNonNull(cached).seek(row, into);
      row += rows;
      return rows;
    }
    while (usedOfBatch == batch.rows()) {
      Batch next = reader.next();
      if (next == null) {
        return 0;
      }
      batch = next;
      usedOfBatch = 0;
    }
    int rows = Math.min(batch.rows() - usedOfBatch, Chunk.ROWS);
    if (cached != null) {
      rows = Math.min(rows, cached.seek(row, into));
    }
    for (int c = 0; c < positions.length; c++) {
      into[positions[c]] = Chunk.of(batch.column(c).skip(usedOfBatch));
    }
    usedOfBatch += rows;
    row += rows;
    return rows;
  }

  @Override
  public void close() {
    if (reader != null) {
      reader.close();
    }
  }
}
