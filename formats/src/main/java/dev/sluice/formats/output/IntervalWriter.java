package dev.sluice.formats.output;

import dev.sluice.formats.file.BatchWriter;
import dev.sluice.formats.file.StoredInterval;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.cast.BatchCast;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Interval;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Writes intervals as {@link StoredInterval} says. That depends on the values, so the file is begun
 * only when its first group of rows is known.
 */
final class IntervalWriter implements BatchWriter {
  /** Begins a file, given how each of its intervals is stored, by the name of its column. */
  interface Format {
    BatchWriter begin(List<Field> stored, Map<String, StoredInterval> intervals) throws IOException;
  }

  private record Begun(BatchWriter writer, BatchCast cast) {}

  private final Format format;
  private final List<Field> fields;
  private final Reservation memory;
  private @Nullable Begun begun;

  IntervalWriter(Format format, List<Field> fields, Reservation memory) {
    this.format = format;
    this.fields = fields;
    this.memory = memory;
  }

  @Override
  public void write(Batch batch) throws IOException {
    Begun file = begin(batch);
    Batch stored;
    try {
      stored = file.cast().apply(batch);
    } catch (SluiceException e) {
      throw e.code() == ErrorCode.INVALID_CAST
          ? new SluiceException(
              e.code(),
              e.getMessage()
                  + ". The column was begun as durations, since its first rows have no months; cast it to VARCHAR",
              e)
          : e;
    }
    file.writer().write(stored);
  }

  @Override
  public void finish() throws IOException {
    begin(null).writer().finish();
  }

  private Begun begin(@Nullable Batch first) throws IOException {
    if (begun == null) {
      List<Field> stored = new ArrayList<>(fields);
      Map<String, StoredInterval> intervals = new TreeMap<>();
      for (int c = 0; c < fields.size(); c++) {
        Field field = fields.get(c);
        if (field.type().isInterval()) {
          List<Interval> values =
              first == null ? List.of() : Interval.values(first.column(c), first.rows()).toList();
          StoredInterval way = StoredInterval.choose(field.type(), values);
          intervals.put(field.name(), way);
          stored.set(c, new Field(field.name(), way.stored()));
        }
      }
      BatchCast cast = new BatchCast(memory, stored.stream().map(Field::type).toList());
      begun = new Begun(format.begin(stored, intervals), cast);
    }
    return begun;
  }
}
