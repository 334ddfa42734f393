package dev.sluice.formats.catalog;

import dev.sluice.formats.file.FileFormat;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The named arguments of {@code read_parquet} and its kin. None is accepted and then ignored.
 *
 * @param folderKeys whether folders named {@code key=value} add columns; null for only those within
 *     the table
 * @param ofFormat those that are left for the format's reader
 */
record ReadOptions(@Nullable Boolean folderKeys, Map<String, String> ofFormat) {
  static final ReadOptions NONE = new ReadOptions(null, Map.of());

  /** DuckDB's switches, each with the one position that it has here. */
  private static final Map<String, Boolean> FIXED =
      Map.of(
          "hive_types_autocast", true,
          "filename", false,
          "file_row_number", false,
          "binary_as_string", false);

  static ReadOptions parse(Map<String, String> given) {
    Map<String, String> rest = new HashMap<>(given);
    FIXED.forEach(
        (name, position) -> {
          if (Objects.equals(take(rest, name), !position)) {
            throw SluiceException.unsupported("the option " + name + " = " + !position);
          }
        });
    // Columns are matched by name either way; false only promises that the files have the same.
    take(rest, "union_by_name");
    return new ReadOptions(take(rest, "hive_partitioning"), Map.copyOf(rest));
  }

  boolean hasKeys() {
    return !Objects.equals(folderKeys, false);
  }

  boolean hasKeysAbove() {
    return Objects.equals(folderKeys, true);
  }

  /** Fails if any is left for a format that has none. */
  void requireNoneOf(FileFormat format) {
    if (!ofFormat.isEmpty()) {
      throw new SluiceException(
          ErrorCode.INVALID_ARGUMENT,
          "Unknown option %s; read_%s has hive_partitioning and union_by_name"
              .formatted(
                  String.join(", ", ofFormat.keySet()), format.name().toLowerCase(Locale.ROOT)));
    }
  }

  private static @Nullable Boolean take(Map<String, String> options, String name) {
    String text = options.remove(name);
    if (text != null && !text.matches("(?i)true|false|[01]")) {
      throw new SluiceException(
          ErrorCode.INVALID_ARGUMENT,
          "The option %s cannot be '%s': give true or false".formatted(name, text));
    }
    return text == null ? null : text.matches("(?i)true|1");
  }
}
