package dev.sluice.runtime.table;

import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * One version of a table whose rows are in memory. Appending gives a new version that shares the
 * old rows, so queries on the old one go on undisturbed. The rows of all versions live until the
 * reservations that paid for them are closed.
 */
public final class MemoryTable implements Table {
  private static final int SMALLEST_PART = 64;
  private static final int LARGEST_PART = 32_768;
  private static final int READ_ROWS = 4096;

  /** Room for rows. Later versions go on filling it beyond the rows that earlier ones can see. */
  private record Store(BatchBuffer buffer, int capacity, Reservation memory, AtomicInteger taken) {}

  private record Part(Store store, Batch rows) {}

  private final String name;
  private final List<Field> fields;
  private final List<Part> parts;

  private MemoryTable(String name, List<Field> fields, List<Part> parts) {
    this.name = name;
    this.fields = List.copyOf(fields);
    this.parts = List.copyOf(parts);
  }

  public static MemoryTable empty(String name, List<Field> fields) {
    return new MemoryTable(name, fields, List.of());
  }

  /** A table of rows given as the objects that {@link Values} names. */
  public static MemoryTable of(
      String name, List<Field> fields, Reservation memory, List<@Nullable Object[]> rows) {
    List<Type> types = fields.stream().map(Field::type).toList();
    try (BatchBuffer all = new BatchBuffer(memory, types, rows.size())) {
      for (int row = 0; row < rows.size(); row++) {
        for (int c = 0; c < types.size(); c++) {
          Values.set(all.column(c), row, rows.get(row)[c]);
        }
      }
      all.setRows(rows.size());
      return empty(name, fields).append(memory, all.view());
    }
  }

  /** The next version, with a copy of these rows at the end. */
  public MemoryTable append(Reservation memory, Batch rows) {
    try (Appender appender = appender(memory)) {
      appender.add(rows);
      return appender.finish();
    }
  }

  /** Starts the next version, whose new rows {@code memory} pays for. */
  public Appender appender(Reservation memory) {
    return new Appender(memory);
  }

  /** Collects the rows of the next version, on one thread at a time. */
  public final class Appender implements AutoCloseable {
    private final Reservation memory;
    private final List<Part> grown = new ArrayList<>(parts);
    private final List<Store> unpublished = new ArrayList<>();
    private long total = rowCount();

    private Appender(Reservation memory) {
      this.memory = memory;
    }

    /** Copies in rows that have the table's types. */
    public void add(Batch rows) {
      for (int done = 0; done < rows.rows(); ) {
        int count = claim(rows.rows() - done);
        if (count == 0) {
          openPart(rows.rows() - done);
          continue;
        }
        Store store = grown.get(grown.size() - 1).store();
        store.buffer().append(rows.slice(done, count));
        grown.set(grown.size() - 1, new Part(store, store.buffer().view()));
        done += count;
        total += count;
      }
    }

    public MemoryTable finish() {
      unpublished.clear();
      return new MemoryTable(name, fields, grown);
    }

    /** Frees the parts that were started since {@link #finish}, as when a statement fails. */
    @Override
    public void close() {
      unpublished.forEach(store -> store.buffer().close());
    }

    /** Takes room in the last part, unless another appender has already continued it. */
    private int claim(int wanted) {
      if (grown.isEmpty()) {
        return 0;
      }
      Part last = grown.get(grown.size() - 1);
      Store store = last.store();
      int used = last.rows().rows();
      int count = store.memory().equals(memory) ? Math.min(wanted, store.capacity() - used) : 0;
      return store.taken().compareAndSet(used, used + count) ? count : 0;
    }

    /** Parts double in size, so that row-by-row inserts make few of them. */
    private void openPart(int wanted) {
      int capacity = (int) Math.min(LARGEST_PART, Math.max(Math.max(wanted, SMALLEST_PART), total));
      List<Type> types = fields.stream().map(Field::type).toList();
      BatchBuffer buffer = new BatchBuffer(memory, types, capacity);
      Store store = new Store(buffer, capacity, memory, new AtomicInteger());
      unpublished.add(store);
      grown.add(new Part(store, buffer.view()));
    }
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public List<Field> fields() {
    return fields;
  }

  @Override
  public int partCount() {
    return parts.size();
  }

  @Override
  public long rowCount(int part) {
    return parts.get(part).rows().rows();
  }

  @Override
  public PartReader open(int part, int[] columns, Reservation memory) {
    Batch rows = parts.get(part).rows().select(columns);
    return new PartReader() {
      private int done;

      @Override
      public @Nullable Batch next() {
        int count = Math.min(READ_ROWS, rows.rows() - done);
        done += count;
        return count == 0 ? null : rows.slice(done - count, count);
      }

      @Override
      public void close() {}
    };
  }
}
