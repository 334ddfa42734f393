package dev.sluice.runtime.cache;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.table.PartReader;
import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Passes on another reader's rows and caches their columns on the way. A column for which there is
 * no room, at the start or later, is merely passed on.
 */
final class CachingReader implements PartReader {
  /** A column on its way into the cache. */
  private final class Load {
    final int position;
    final Type type;
    final CacheEntry entry;
    @Nullable ChunkEncoder writer;

    Load(int position, Type type, CacheEntry entry) {
      this.position = position;
      this.type = type;
      this.entry = entry;
    }

    /** Takes a batch, or null for the end. False if the load is over, complete or not. */
    boolean take(@Nullable Batch batch) {
      try {
        if (writer == null) {
          writer = new ChunkEncoder(type, expectedRows, entry.memory, entry.dictionary);
        }
        if (batch == null) {
          cache.publish(entry, writer.finish());
          return false;
        }
        Vector column = batch.column(position);
        if (!cache.mayGrow(entry, heapBytes(column, batch.rows()))) {
          return false;
        }
        writer.append(column, batch.rows());
        return true;
      } catch (SluiceException e) {
        if (e.code() != ErrorCode.OUT_OF_MEMORY) {
          throw e;
        }
        return false;
      }
    }
  }

  private final PartReader source;
  private final ColumnCache cache;
  private final String tableName;
  private final long expectedRows;
  private final List<Load> loads = new ArrayList<>();
  private long rows;
  private boolean ended;

  CachingReader(PartReader source, ColumnCache cache, Table table, int part, int[] columns) {
    this.source = source;
    this.cache = cache;
    this.tableName = table.name();
    this.expectedRows = table.rowCount(part);
    for (int c = 0; c < columns.length; c++) {
      CacheEntry entry = cache.admit(table, part, columns[c]);
      if (entry != null) {
        loads.add(new Load(c, table.fields().get(columns[c]).type(), entry));
      }
    }
  }

  @Override
  public @Nullable Batch next() {
    Batch batch = ended ? null : source.next();
    ended = batch == null;
    rows += batch == null ? 0 : batch.rows();
    if (rows > expectedRows || (ended && rows < expectedRows)) {
      throw new SluiceException(
          ErrorCode.BAD_FILE,
          "A part of %s does not have the %,d rows that it declares"
              .formatted(tableName, expectedRows));
    }
    for (int i = loads.size() - 1; i >= 0; i--) {
      if (!loads.get(i).take(batch)) {
        cache.unpin(loads.remove(i).entry);
      }
    }
    return batch;
  }

  @Override
  public void close() {
    loads.forEach(load -> cache.unpin(load.entry));
    loads.clear();
    source.close();
  }

  /** The most heap that a copy of these values can take. */
  private static long heapBytes(Vector column, int rows) {
    if (!column.type().usesHeap()) {
      return 0;
    }
    long bytes = 0;
    for (int row = 0; row < rows; row++) {
      long word = column.get(row);
      bytes += Heap.isReference(word) ? Heap.entryBytes(word) : 0;
    }
    return bytes;
  }
}
