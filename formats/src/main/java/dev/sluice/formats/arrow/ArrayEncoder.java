package dev.sluice.formats.arrow;

import dev.sluice.formats.encode.ByteSink;
import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Interval;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import java.util.List;

/** Lays a column out as Arrow's buffers: validity bits, offsets if it is text, and values. */
final class ArrayEncoder {
  private final ByteSink validity = new ByteSink();
  private final ByteSink offsets = new ByteSink();
  private final ByteSink values = new ByteSink();
  private int nullCount;

  /** The bytes of an integer, a date or a time, or of a double. */
  static int width(Type type) {
    return switch (type.kind()) {
      case TINYINT -> 1;
      case SMALLINT -> 2;
      case INTEGER, DATE, INTERVAL_MONTHS -> 4;
      default -> 8;
    };
  }

  /** The buffers, valid until the next call. The validity is empty if no row is NULL. */
  List<ByteSink> encode(Vector column, int rows) {
    encodeValidity(column, rows);
    values.clear();
    switch (column.type().kind()) {
      case VARCHAR, VARBINARY -> {
        encodeText(column, rows);
        return List.of(validity, offsets, values);
      }
      case BOOLEAN -> values.putBits(rows, 1, row -> (int) column.get(row));
      case REAL -> encodeFloats(column, rows);
      case DECIMAL -> encodeDecimals(column, rows);
      case INTERVAL_DAY_TIME, INTERVAL -> encodeIntervals(column, rows);
      default -> encodeIntegers(column, rows, width(column.type()));
    }
    return List.of(validity, values);
  }

  /** Of the column last encoded. */
  int nullCount() {
    return nullCount;
  }

  private void encodeValidity(Vector column, int rows) {
    validity.clear();
    nullCount = 0;
    for (int row = 0; column.mayHaveNulls() && row < rows; row++) {
      nullCount += column.isNull(row) ? 1 : 0;
    }
    if (nullCount > 0) {
      validity.putBits(rows, 1, row -> column.isNull(row) ? 0 : 1);
    }
  }

  private void encodeText(Vector column, int rows) {
    offsets.clear();
    offsets.put(0, 4);
    for (int row = 0; row < rows; row++) {
      values.putText(column.get(row));
      offsets.put(values.size(), 4);
    }
  }

  private void encodeFloats(Vector column, int rows) {
    for (int row = 0; row < rows; row++) {
      values.putFloat(column.get(row));
    }
  }

  private void encodeDecimals(Vector column, int rows) {
    for (int row = 0; row < rows; row++) {
      values.put(Decimals.low(column.get(row)), 8);
      values.put(Decimals.high(column.get(row)), 8);
    }
  }

  /** As a duration, or with months as Arrow's months, days and nanoseconds. */
  private void encodeIntervals(Vector column, int rows) {
    for (int row = 0; row < rows; row++) {
      Interval value = Interval.of(column.type(), column.get(row));
      if (column.type().countsMonths()) {
        values.put(value.months(), 4);
        values.put(value.days(), 4);
        values.put(new Interval(0, 0, value.micros()).times(1000).micros(), 8);
      } else {
        values.put(value.length(), 8);
      }
    }
  }

  private void encodeIntegers(Vector column, int rows, int width) {
    for (int row = 0; row < rows; row++) {
      values.put(column.get(row), width);
    }
  }
}
