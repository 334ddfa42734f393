package dev.sluice.adapter.session;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.table.MemoryTable;
import dev.sluice.runtime.table.PartReader;
import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Field;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A table that CREATE TABLE made. Each change gives a new version, or fails and leaves the old. */
final class StoredTable {
  /** Hands batches to a consumer, one after the other. */
  interface Feed {
    void into(Consumer<Batch> consumer);
  }

  private final Set<String> indexes = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  private MemoryTable rows;
  private Storage storage;
  private Constraints constraints;

  /** An empty table, which must be {@link #drop dropped} in the end. */
  StoredTable(String name, List<Field> fields, SharedEngine engine) {
    rows = MemoryTable.empty(name, fields);
    constraints = new Constraints(name, fields);
    storage = new Storage(engine, name);
  }

  MemoryTable rows() {
    return rows;
  }

  Storage storage() {
    return storage;
  }

  Constraints constraints() {
    return constraints;
  }

  /** Adds rows, and says how many. */
  long insert(Feed feed) {
    MemoryTable before = rows;
    try (Constraints.Check check = constraints.new Check(storage.memory());
        MemoryTable.Appender appender = rows.appender(storage.memory())) {
      feed.into(
          batch -> {
            check.accept(batch);
            appender.add(batch);
          });
      rows = appender.finish();
      check.commit();
    }
    storage.forget(before);
    return count(rows) - count(before);
  }

  /** A new table with this one's name, columns and constraints, and those rows. */
  StoredTable copy(Feed feed, SharedEngine engine) {
    StoredTable copy = new StoredTable(rows.name(), rows.fields(), engine);
    copy.constraints = constraints.emptied();
    copy.indexes.addAll(indexes);
    return copy.filled(feed);
  }

  /** This table with its first rows; if they cannot be had, it is dropped. */
  StoredTable filled(Feed feed) {
    try {
      insert(feed);
      return this;
    } catch (RuntimeException | Error e) {
      drop();
      throw e;
    }
  }

  /** The rows of the present version. */
  Feed feed() {
    MemoryTable version = rows;
    int[] columns = IntStream.range(0, version.fields().size()).toArray();
    return consumer -> {
      for (int part = 0; part < version.partCount(); part++) {
        try (PartReader reader = version.open(part, columns, storage.memory())) {
          for (Batch batch = reader.next(); batch != null; batch = reader.next()) {
            CancelPoint.check();
            consumer.accept(batch);
          }
        }
      }
    };
  }

  long rowCount() {
    return count(rows);
  }

  boolean hasIndex(String name) {
    return indexes.contains(name);
  }

  /** Queries do not use indexes; only a unique one has an effect, as a constraint. */
  void createIndex(String name, List<Integer> columns, boolean unique) {
    if (unique) {
      Constraints stricter = constraints.emptied();
      stricter.addKey(name, columns);
      try (Constraints.Check check = stricter.new Check(storage.memory())) {
        feed().into(check::accept);
        check.commit();
      }
      storage.memory().refund(constraints.bytes());
      constraints = stricter;
    }
    indexes.add(name);
  }

  void dropIndex(String name) {
    indexes.remove(name);
    constraints.dropIndex(name, storage.memory());
  }

  void drop() {
    storage.forget(rows);
    storage.release();
  }

  private static long count(Table table) {
    return IntStream.range(0, table.partCount()).mapToLong(table::rowCount).sum();
  }
}
