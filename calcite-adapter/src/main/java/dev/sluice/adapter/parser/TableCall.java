package dev.sluice.adapter.parser;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;

/** A table function after FROM, such as {@code read_csv('x.txt', header = false)}. */
public final class TableCall extends SqlIdentifier {
  /** The function that a path in quotes stands for: the file's extension gives its format. */
  public static final String READ = "read";

  /** The option that WITH ORDINALITY after the call stands for. */
  public static final String ORDINALITY = "with ordinality";

  private final List<SqlNode> arguments;
  private final Map<String, String> options;

  public TableCall(SqlIdentifier function, List<SqlNode> arguments, Map<String, String> options) {
    super(String.join(".", function.names).toLowerCase(Locale.ROOT), function.getParserPosition());
    this.arguments = arguments;
    this.options = options;
  }

  public static TableCall ofPath(SqlNode path) {
    return new TableCall(
        new SqlIdentifier(READ, path.getParserPosition()), List.of(path), Map.of());
  }

  public List<SqlNode> arguments() {
    return arguments;
  }

  /** The table's name if it is given none. As in DuckDB, 'data/sales.csv' is known as sales. */
  public String alias() {
    String path =
        getSimple().startsWith(READ) && arguments.size() == 1
            ? Nodes.textOf(arguments.get(0))
            : null;
    return path == null
        ? getSimple()
        : path.substring(path.lastIndexOf('/') + 1).split("\\.", 2)[0];
  }

  /** The named arguments, with their names in lower case. */
  public Map<String, String> options() {
    return options;
  }
}
