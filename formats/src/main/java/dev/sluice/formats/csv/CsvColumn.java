package dev.sluice.formats.csv;

import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import org.jspecify.annotations.Nullable;

/**
 * How a column is read.
 *
 * @param spelling null for text
 * @param note what was decided about it that its type does not show
 * @param allNull whether no row has a value
 * @param unclearDates whether it is text although each value is a date in either order
 */
record CsvColumn(
    Field field, @Nullable Spelling spelling, String note, boolean allNull, boolean unclearDates) {
  CsvColumn asText() {
    return new CsvColumn(new Field(field.name(), Type.VARCHAR), null, "", allNull, unclearDates);
  }
}
