package dev.sluice.adapter.sql;

import dev.sluice.adapter.parser.SqlError;
import dev.sluice.formats.file.FileFormat;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.table.Table;
import java.util.List;
import java.util.Map;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** Where a statement finds its tables. The same question must get the same answer every time. */
public interface Catalog {
  /** What a name after FROM stands for. */
  sealed interface Entry {}

  /** One version of a table. */
  record Data(Table table) implements Entry {}

  /** A query that is bound anew in each statement, perhaps with names for its first columns. */
  record View(String name, List<SqlIdentifier> columns, SqlNode query) implements Entry {}

  /** The table or view of that name, ignoring case. */
  @Nullable Entry find(String name);

  /** Files, folders or patterns as one table; without a format, the files' names tell it. */
  Table read(List<String> paths, @Nullable FileFormat format, Map<String, String> options);

  /** All the names that {@link #find} knows. */
  List<String> names();

  /** The name of the folder; empty without one. */
  String name();

  /** Who is asking; empty without a login. */
  String user();

  /** A table's name without its schema. There is only one, which answers to main and public. */
  static String simpleName(SqlIdentifier name) {
    List<String> parts = name.names;
    boolean inSchema = parts.size() == 2 && parts.get(0).matches("(?i)main|public");
    if (name.isStar() || (parts.size() > 1 && !inSchema)) {
      throw SqlError.at(
          name,
          ErrorCode.UNKNOWN_TABLE,
          "Unknown table %s. Tables have no schema, and a file's name goes in single quotes"
              .formatted(name));
    }
    return Util.last(parts);
  }
}
