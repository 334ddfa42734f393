package dev.sluice.runtime.cache;

import dev.sluice.runtime.table.Table;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the cache holds of one table. It does not keep the table alive. */
final class CachedTable {
  /** Stands for a table by identity, until the table is collected. */
  static final class Key extends WeakReference<Table> {
    private final int hash;

    Key(Table table, @Nullable ReferenceQueue<Table> collected) {
      super(table, collected);
      this.hash = System.identityHashCode(table);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      Table table = get();
      return this == other || (table != null && other instanceof Key key && key.refersTo(table));
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }

  private final int parts;
  private final Map<Integer, CacheEntry.Column> columns = new HashMap<>();
  private final Map<Class<?>, Object> notes = new HashMap<>();

  CachedTable(int parts) {
    this.parts = parts;
  }

  CacheEntry.Column column(int index) {
    return columns.computeIfAbsent(index, key -> new CacheEntry.Column(parts));
  }

  List<CacheEntry> entries() {
    return columns.values().stream()
        .flatMap(column -> Arrays.stream(column.entries))
        .filter(Objects::nonNull)
        .toList();
  }

  <T> T notes(Class<T> kind, Supplier<T> blank) {
    return kind.cast(notes.computeIfAbsent(kind, key -> blank.get()));
  }
}
