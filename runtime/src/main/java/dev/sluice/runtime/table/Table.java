package dev.sluice.runtime.table;

import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Values;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One unchanging version of a table, in parts that workers read independently. The cache knows a
 * table by identity, so a file that changes becomes a new object.
 */
public interface Table {
  /** The name that plans and errors show. */
  String name();

  List<Field> fields();

  int partCount();

  /** The rows in a part: exact if the table {@link #isCacheable}, otherwise a guess. */
  long rowCount(int part);

  /** The rows in all parts. */
  default long rowCount() {
    long rows = 0;
    for (int part = 0; part < partCount(); part++) {
      rows += rowCount(part);
    }
    return rows;
  }

  /**
   * Starts reading some columns of a part, perhaps none. Any thread may call it.
   *
   * @param memory pays for all the reader's buffers, which it frees when closed
   */
  PartReader open(int part, int[] columns, Reservation memory);

  /** What is known of a column's values in a part without reading it, if anything. */
  default @Nullable ValueRange range(int part, int column) {
    return null;
  }

  /** The value, as {@link Values} has it, if every row of a part is known to have the same one. */
  default @Nullable Object constant(int part, int column) {
    return null;
  }

  /** About how many bytes a reader handles for each value of a column; 0 if that is not known. */
  default long storedBytes(int column) {
    return 0;
  }

  /** Whether reading one column costs much less than reading them all. */
  default boolean isColumnar() {
    return true;
  }

  /** Whether each read of a part gives the same rows in the same order. */
  default boolean isCacheable() {
    return true;
  }
}
