package dev.sluice.runtime.cache;

import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.table.PartReader;
import dev.sluice.runtime.table.Table;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Some columns of one part, as far as the cache has them. They stay in memory until this is closed.
 * Many threads may read the chunks at once.
 */
public final class PinnedPart implements AutoCloseable {
  private final ColumnCache cache;
  private final Table table;
  private final int part;
  private final int[] columns;
  private final @Nullable CacheEntry[] entries;
  private final int[] missing;

  PinnedPart(
      ColumnCache cache, Table table, int part, int[] columns, @Nullable CacheEntry[] entries) {
    this.cache = cache;
    this.table = table;
    this.part = part;
    this.columns = columns;
    this.entries = entries;
    int[] absent = new int[columns.length];
    int count = 0;
    for (int c = 0; c < columns.length; c++) {
      if (entries[c] == null) {
        absent[count++] = c;
      }
    }
    this.missing = Arrays.copyOf(absent, count);
  }

  /** Whether all columns are here. If so, any row can be reached; if not, {@link #stream}. */
  public boolean isComplete() {
    return missing.length == 0 && table.isCacheable();
  }

  /**
   * Points {@code into} at the cached columns from this row on, and returns how many rows they have
   * before their chunks end.
   */
  public int seek(long row, CachedChunk[] into) {
    int offset = (int) (row % CachedChunk.ROWS);
    int rows = (int) Math.min(CachedChunk.ROWS - offset, table.rowCount(part) - row);
    for (int c = 0; rows > 0 && c < entries.length; c++) {
      CacheEntry entry = entries[c];
      if (entry != null) {
        into[c] = Objects.requireNonNull(entry.chunks)[(int) (row / CachedChunk.ROWS)].skip(offset);
      }
    }
    return rows;
  }

  /** Reads the part from its start, and offers the columns that were missing to the cache. */
  public PartStream stream(Reservation memory) {
    if (isComplete()) {
      return new PartStream(this, null, missing);
    }
    int[] read = Arrays.stream(missing).map(c -> columns[c]).toArray();
    PartReader reader = table.open(part, read, memory);
    if (table.isCacheable()) {
      reader = new CachingReader(reader, cache, table, part, read);
    }
    return new PartStream(missing.length == columns.length ? null : this, reader, missing);
  }

  @Override
  public synchronized void close() {
    for (int c = 0; c < entries.length; c++) {
      CacheEntry entry = entries[c];
      entries[c] = null;
      if (entry != null) {
        cache.unpin(entry);
      }
    }
  }
}
