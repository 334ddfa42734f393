package dev.sluice.runtime.cache;

import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.table.PartReader;
import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.vector.Batch;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The rows of a part in order: cached columns side by side with those read from the table. */
public final class PartStream implements AutoCloseable {
  // A reader is guessed to hold a buffer, and a page of each column both packed and unpacked.
  private static final long READER_BYTES = 256 << 10;
  private static final long PAGE_ROWS = 1 << 17;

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

  /** How many streams of that size a quarter of a query's memory should hold; at least one. */
  public static int affordable(long streamBytes, Reservation memory) {
    long streams = memory.queryShare() / 4 / streamBytes;
    return (int) Math.max(1, Math.min(Integer.MAX_VALUE, streams));
  }

  /** A guess at the memory that one stream of these columns holds. */
  public static long expectedBytes(Table table, int[] columns) {
    long partRows = table.rowCount() / Math.max(1, table.partCount());
    long bytes = READER_BYTES;
    for (int column : columns) {
      long valueBytes =
          Math.max(
              table.storedBytes(column),
              ColumnCache.expectedBytes(table.fields().get(column).type()));
      bytes += Math.min(partRows, PAGE_ROWS) * 2 * valueBytes;
    }
    return bytes;
  }

  /**
   * Points {@code into} at the next rows, which stay valid until the next call, and returns how
   * many there are: at most {@link CachedChunk#ROWS}, and 0 at the end.
   */
  public int next(CachedChunk[] into) {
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
    int rows = Math.min(batch.rows() - usedOfBatch, CachedChunk.ROWS);
    if (cached != null) {
      rows = Math.min(rows, cached.seek(row, into));
    }
    for (int c = 0; c < positions.length; c++) {
      into[positions[c]] = CachedChunk.of(batch.column(c).skip(usedOfBatch));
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
