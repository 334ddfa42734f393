package dev.sluice.runtime.cache;

import dev.sluice.runtime.memory.Reservation;
import org.jspecify.annotations.Nullable;

/** One column of one part: what the cache loads, pins and evicts. Guarded by the cache's lock. */
final class CacheEntry {
  /** The entries of one column of a table, by part, and the dictionary that they share. */
  static final class Column {
    final @Nullable CacheEntry[] entries;

    /** When each part was last wanted and not there, by the cache's clock; 0 if never. */
    final long[] lastMiss;

    int entryCount;
    @Nullable Dictionary dictionary;

    Column(int parts) {
      entries = new CacheEntry[parts];
      lastMiss = new long[parts];
    }
  }

  final Column column;
  final int part;
  final Reservation memory;
  final @Nullable Dictionary dictionary;

  /** Null while the entry is being loaded. Whoever holds a pin may read it without the lock. */
  CachedChunk @Nullable [] chunks;

  /** The size of the entry, or while it is being loaded the size that it is expected to reach. */
  long bytes;

  int pins;
  long lastUse;

  /** Whether to free it as soon as it has no pins. */
  boolean doomed;

  CacheEntry(Column column, int part, Reservation memory, long expectedBytes) {
    this.column = column;
    this.part = part;
    this.memory = memory;
    this.dictionary = column.dictionary;
    this.bytes = expectedBytes;
    column.entries[part] = this;
    column.entryCount++;
  }

  void free() {
    memory.close();
    column.entries[part] = null;
    if (--column.entryCount == 0 && dictionary != null) {
      dictionary.free();
      column.dictionary = null;
    }
  }
}
