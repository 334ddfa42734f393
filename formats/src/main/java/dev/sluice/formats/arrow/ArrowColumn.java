package dev.sluice.formats.arrow;

import java.util.Objects;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.jspecify.annotations.Nullable;

/**
 * A top-level column of Arrow data.
 *
 * @param values how its values lie, in its own arrays or in those of its dictionary
 * @param indexes how its dictionary indexes lie, if it has a dictionary
 */
record ArrowColumn(String name, Layout values, @Nullable Layout indexes) {
  static ArrowColumn of(@Nullable String name, Layout values, ArrowType.@Nullable Int indexes) {
    return new ArrowColumn(
        Objects.requireNonNullElse(name, ""),
        values,
        indexes == null ? null : Layout.ofIndexes(indexes));
  }

  boolean isReadable() {
    return values.isReadable();
  }
}
