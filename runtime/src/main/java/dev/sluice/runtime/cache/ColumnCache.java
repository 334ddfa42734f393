package dev.sluice.runtime.cache;

import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps decoded columns, part by part, in the memory that queries leave free. Any thread may use
 * it.
 *
 * <p>It yields to queries: when one needs memory, the entries used least recently go. Pinned
 * entries cannot, so no more than a quarter of the limit is ever pinned; past that, scans stream.
 *
 * <p>It does not thrash: a column displaces only entries that have not been used since that column
 * was last wanted. So repeated scans of a table that is too large keep the same parts, and a column
 * that is read once displaces nothing.
 */
public final class ColumnCache implements MemoryPool.Reclaimer, AutoCloseable {
  private final MemoryPool pool;
  private final long maxPinnedBytes;

  /** The cache grows only while the pool holds less than this, to leave room for queries. */
  private final long ceiling;

  private final Map<CachedTable.Key, CachedTable> tables = new HashMap<>();
  private final ReferenceQueue<Table> collected = new ReferenceQueue<>();

  /** The entries without pins, least recently used first. */
  private final Set<CacheEntry> evictable = new LinkedHashSet<>();

  /** Written under the lock, and read without it. */
  private volatile long pinnedBytes;

  private long clock;
  private boolean closed;

  /** Makes the cache the pool's reclaimer. */
  public ColumnCache(MemoryPool pool) {
    this.pool = pool;
    this.maxPinnedBytes = pool.limit() / 4;
    this.ceiling = pool.limit() - maxPinnedBytes;
    pool.setReclaimer(this);
  }

  /** A guess at what one cached value takes. */
  public static int expectedBytes(Type type) {
    return type.isText() ? 16 : 4;
  }

  /** Holds on to those of a part's columns that are cached, until the result is closed. */
  public PinnedPart pin(Table table, int part, int[] columns) {
    @Nullable CacheEntry[] entries = new CacheEntry[columns.length];
    if (table.isCacheable()) {
      pinAll(table, part, columns, entries);
    }
    return new PinnedPart(this, table, part, columns, entries);
  }

  /** An object of this class that is remembered with the table, and forgotten with it. */
  public synchronized <T> T notes(Table table, Class<T> kind, Supplier<T> blank) {
    return find(table).notes(kind, blank);
  }

  /** Drops all that is known of a table. Scans that are under way keep what they have pinned. */
  public synchronized void forget(Table table) {
    drop(tables.remove(new CachedTable.Key(table, null)));
  }

  @Override
  public synchronized boolean reclaim(long bytes) {
    long freed = 0;
    while (freed < bytes && !evictable.isEmpty()) {
      CacheEntry oldest = evictable.iterator().next();
      freed += oldest.bytes;
      evict(oldest);
    }
    // Another thread may have made room since the caller looked.
    return freed > 0 || bytes <= 0;
  }

  @Override
  public long pinnedBytes() {
    return pinnedBytes;
  }

  @Override
  public synchronized void close() {
    closed = true;
    tables.values().forEach(this::drop);
    tables.clear();
  }

  /** A pinned, empty entry for the caller to fill; null if the column should not be cached now. */
  synchronized @Nullable CacheEntry admit(Table table, int part, int index) {
    CacheEntry.Column column = find(table).column(index);
    if (closed || column.entries[part] != null) {
      return null;
    }
    Field field = table.fields().get(index);
    long expected = table.rowCount(part) * expectedBytes(field.type());
    long wantedBefore = column.lastMiss[part];
    column.lastMiss[part] = ++clock;
    if (!maySpare(expected) || !makeRoom(expected, wantedBefore)) {
      return null;
    }
    String name = "the cache of " + table.name() + "." + field.name();
    if (field.type().isText() && column.dictionary == null) {
      column.dictionary = new Dictionary(pool.reserveReclaimable(name));
    }
    CacheEntry entry = new CacheEntry(column, part, pool.reserveReclaimable(name), expected);
    addPin(entry);
    return entry;
  }

  /** Whether an entry that is being filled may take this much more, perhaps beyond its guess. */
  boolean mayGrow(CacheEntry entry, long extra) {
    long bytes = entry.memory.bytes() + extra;
    return bytes <= entry.bytes || (maySpare(bytes - entry.bytes) && resize(entry, bytes));
  }

  synchronized void publish(CacheEntry entry, CachedChunk[] chunks) {
    resize(entry, entry.memory.bytes());
    entry.chunks = chunks;
  }

  /** An entry that was never published is freed. */
  synchronized void unpin(CacheEntry entry) {
    if (--entry.pins > 0) {
      return;
    }
    pinnedBytes -= entry.bytes;
    entry.lastUse = ++clock;
    if (entry.doomed || entry.chunks == null) {
      entry.free();
    } else {
      evictable.add(entry);
    }
  }

  private synchronized void pinAll(
      Table table, int part, int[] columns, @Nullable CacheEntry[] pinned) {
    CachedTable cached = find(table);
    for (int c = 0; c < columns.length; c++) {
      CacheEntry entry = cached.column(columns[c]).entries[part];
      if (entry != null
          && entry.chunks != null
          && (entry.pins > 0 || pinnedBytes + entry.bytes <= maxPinnedBytes)) {
        addPin(entry);
        pinned[c] = entry;
      }
    }
  }

  /** Whether that much more may be pinned, and still leave room for what cannot spill. */
  private boolean maySpare(long bytes) {
    return pinnedBytes + bytes <= maxPinnedBytes
        && pool.unreservedBytes() - bytes >= pool.limit() - ceiling;
  }

  private void addPin(CacheEntry entry) {
    if (entry.pins++ == 0) {
      pinnedBytes += entry.bytes;
      evictable.remove(entry);
    }
  }

  private synchronized boolean resize(CacheEntry pinned, long bytes) {
    pinnedBytes += bytes - pinned.bytes;
    pinned.bytes = bytes;
    return pinnedBytes <= maxPinnedBytes;
  }

  private boolean makeRoom(long bytes, long unusedSince) {
    while (pool.reservedBytes() + pool.reclaimableBytes() + bytes > ceiling) {
      CacheEntry oldest = evictable.isEmpty() ? null : evictable.iterator().next();
      if (oldest == null || oldest.lastUse > unusedSince) {
        return false;
      }
      evict(oldest);
    }
    return true;
  }

  private void evict(CacheEntry entry) {
    evictable.remove(entry);
    entry.free();
  }

  private CachedTable find(Table table) {
    for (Reference<?> key = collected.poll(); key != null; key = collected.poll()) {
      drop(tables.remove((CachedTable.Key) key));
    }
    CachedTable cached = tables.get(new CachedTable.Key(table, null));
    if (cached == null) {
      cached = new CachedTable(table.partCount());
      tables.put(new CachedTable.Key(table, collected), cached);
    }
    return cached;
  }

  private void drop(@Nullable CachedTable table) {
    for (CacheEntry entry : table == null ? List.<CacheEntry>of() : table.entries()) {
      entry.doomed = true;
      if (entry.pins == 0) {
        evict(entry);
      }
    }
  }
}
