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
 */
record CsvColumn(Field field, @Nullable Spelling spelling, String note, boolean allNull) {
  CsvColumn asText() {
    return new CsvColumn(new Field(field.name(), Type.VARCHAR), null, "", allNull);
  }
}
