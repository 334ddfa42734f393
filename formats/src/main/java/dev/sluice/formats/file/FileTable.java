package dev.sluice.formats.file;

import dev.sluice.runtime.table.Table;
import org.jspecify.annotations.Nullable;

/** A table read from files. */
public interface FileTable extends Table {
  /** What DESCRIBE should say about a column besides its type, such as how it is spelled. */
  default String note(int column) {
    return "";
  }

  /** A column's name as the file has it, before names that clash were made to differ. */
  default String storedName(int column) {
    return fields().get(column).name();
  }

  /**
   * What a column holds, if Sluice cannot read that: "a list", say. Such a column is listed as
   * VARCHAR, and opening it fails with UNSUPPORTED.
   */
  default @Nullable String unreadable(int column) {
    return null;
  }

  /** If a text column holds dates that could be read in two ways, a hint on how to say which. */
  default @Nullable String ambiguity(int column) {
    return null;
  }

  /** Whether a column is known to hold only NULLs, so that its type says nothing. */
  default boolean isAllNull(int column) {
    return false;
  }

  /**
   * The same table with a column as VARCHAR, exactly as the file spells it; null if the format
   * stores typed values. It serves when the files of a folder disagree about a type.
   */
  default @Nullable FileTable withTextColumn(int column) {
    return null;
  }
}
