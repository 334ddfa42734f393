package dev.sluice.formats.file;

import dev.sluice.formats.decode.Decoding;
import dev.sluice.formats.decode.MalformedException;
import dev.sluice.runtime.expr.cast.IntervalText;
import dev.sluice.runtime.vector.Interval;
import dev.sluice.runtime.vector.Text;
import dev.sluice.runtime.vector.Type;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How Sluice stores a column of intervals in Parquet and Arrow. Both formats have types for months,
 * but pandas and Polars cannot open a file that uses them. So an interval without months is stored
 * as a duration, and any other as text; the file's metadata names the way, for Sluice to read back.
 */
public enum StoredInterval {
  /** A duration whose whole days were days. */
  DURATION,
  /** A duration that was all time, such as 36 hours. */
  HOURS,
  /** The text of whole months. */
  MONTHS,
  TEXT;

  /** The key in a field's metadata in Arrow, and before a dot and the column's name in Parquet. */
  public static final String KEY = "sluice.interval";

  /** The way for a column of this type that starts with these values. */
  public static StoredInterval choose(Type type, List<Interval> first) {
    if (type.equals(Type.INTERVAL_MONTHS)) {
      return MONTHS;
    }
    if (first.stream().anyMatch(value -> value.months() != 0)) {
      return TEXT;
    }
    boolean onlyHours =
        first.stream().allMatch(value -> value.days() == 0)
            && first.stream().anyMatch(value -> value.narrowestType().usesHeap());
    return onlyHours ? HOURS : DURATION;
  }

  /** The way that metadata names, if it names one. */
  public static @Nullable StoredInterval named(@Nullable String name) {
    return Arrays.stream(values()).filter(way -> way.name().equals(name)).findAny().orElse(null);
  }

  /** The type of what is written. */
  public Type stored() {
    return this == DURATION || this == HOURS ? Type.INTERVAL_MICROS : Type.VARCHAR;
  }

  /** From the microseconds or the text that was written. */
  public Decoding decoding() {
    return switch (this) {
      case DURATION -> Decoding.plain(Type.INTERVAL_MICROS);
      case HOURS ->
          Decoding.intervals(Type.INTERVAL_DAY_TIME, micros -> new Interval(0, 0, micros));
      case MONTHS -> Decoding.intervals(Type.INTERVAL_MONTHS, StoredInterval::parse);
      case TEXT -> Decoding.intervals(Type.INTERVAL, StoredInterval::parse);
    };
  }

  private static Interval parse(long text) {
    // A NULL may come as the empty text.
    Interval value = IntervalText.parse(text == 0 ? "0" : Text.toString(text), null);
    if (value == null) {
      throw new MalformedException("a column of intervals has a text that is none");
    }
    return value;
  }
}
