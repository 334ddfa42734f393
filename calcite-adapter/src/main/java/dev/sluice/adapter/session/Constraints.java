package dev.sluice.adapter.session;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.cast.ValueText;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Values;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The NOT NULL and unique constraints of an in-memory table, with the keys that it holds. */
final class Constraints {
  /** A PRIMARY KEY, a UNIQUE constraint or a unique index; only an index has a name. */
  private record Key(
      @Nullable String index, List<Integer> columns, Set<List<Object>> taken, AtomicLong bytes) {}

  /**
   * About what the Java heap takes for an entry of a set with its list, and for a value in that.
   */
  private static final int ENTRY_BYTES = 96;

  private static final int VALUE_BYTES = 40;

  private final String table;
  private final List<Field> fields;
  private final Set<Integer> notNull = new TreeSet<>();
  private final List<Key> keys = new ArrayList<>();

  Constraints(String table, List<Field> fields) {
    this.table = table;
    this.fields = fields;
  }

  void addNotNull(int column) {
    notNull.add(column);
  }

  /** The rows that the table already has must be checked against it. */
  void addKey(@Nullable String index, List<Integer> columns) {
    keys.add(new Key(index, columns, new HashSet<>(), new AtomicLong()));
  }

  void dropIndex(String index, Reservation memory) {
    for (Key key : keys) {
      if (index.equalsIgnoreCase(key.index)) {
        memory.refund(key.bytes.get());
      }
    }
    keys.removeIf(key -> index.equalsIgnoreCase(key.index));
  }

  /** What its keys are charged at. */
  long bytes() {
    return keys.stream().mapToLong(key -> key.bytes.get()).sum();
  }

  /** The same rules, for a table without rows. */
  Constraints emptied() {
    Constraints copy = new Constraints(table, fields);
    copy.notNull.addAll(notNull);
    keys.forEach(key -> copy.addKey(key.index, key.columns));
    return copy;
  }

  /** Checks the rows of one statement, whose keys count as taken only if it succeeds. */
  final class Check implements AutoCloseable {
    private final Constraints added = emptied();
    private final Reservation memory;

    Check(Reservation memory) {
      this.memory = memory;
    }

    void accept(Batch rows) {
      CancelPoint.check();
      for (Key key : added.keys) {
        long bytes = (long) ENTRY_BYTES * rows.rows();
        for (int column : key.columns) {
          bytes += (long) VALUE_BYTES * rows.rows() + rows.column(column).heapBytes(rows.rows());
        }
        memory.charge(bytes);
        key.bytes.addAndGet(bytes);
      }
      for (int row = 0; row < rows.rows() && !(notNull.isEmpty() && keys.isEmpty()); row++) {
        for (int column : notNull) {
          if (rows.column(column).isNull(row)) {
            throw violation(
                "The column %s of %s cannot be NULL".formatted(fields.get(column).name(), table));
          }
        }
        for (int k = 0; k < keys.size(); k++) {
          claim(keys.get(k), added.keys.get(k), rows, row);
        }
      }
    }

    void commit() {
      for (int k = 0; k < keys.size(); k++) {
        keys.get(k).taken.addAll(added.keys.get(k).taken);
        keys.get(k).bytes.addAndGet(added.keys.get(k).bytes.getAndSet(0));
      }
    }

    @Override
    public void close() {
      memory.refund(added.bytes());
    }

    /** A key with a NULL in it equals no other. */
    private void claim(Key old, Key fresh, Batch rows, int row) {
      List<Object> values = new ArrayList<>(old.columns.size());
      for (int column : old.columns) {
        Object value = Values.get(rows.column(column), row);
        if (value == null) {
          return;
        }
        values.add(comparable(value));
      }
      if (old.taken.contains(values) || !fresh.taken.add(values)) {
        List<String> names = old.columns.stream().map(column -> fields.get(column).name()).toList();
        throw violation(
            "The table %s already has a row with (%s) = (%s)"
                .formatted(
                    table,
                    String.join(", ", names),
                    values.stream().map(ValueText::of).collect(Collectors.joining(", "))));
      }
    }
  }

  /** A form whose equals is SQL's. Adding 0.0 turns -0.0 into 0.0. */
  private static Object comparable(Object value) {
    if (value instanceof Double || value instanceof Float) {
      return ((Number) value).doubleValue() + 0.0;
    }
    return value instanceof byte[] ? ValueText.of(value) : value;
  }

  private static SluiceException violation(String message) {
    return new SluiceException(ErrorCode.CONSTRAINT, message);
  }
}
