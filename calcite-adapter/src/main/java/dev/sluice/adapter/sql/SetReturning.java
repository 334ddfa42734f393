package dev.sluice.adapter.sql;

import dev.sluice.adapter.parser.ArrayIdioms;
import dev.sluice.adapter.parser.Nodes;
import dev.sluice.adapter.parser.TableCall;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * As in PostgreSQL, a select list may have one call of a function that gives several rows. It is
 * bound as a lateral table at the end of FROM, whose column no star includes.
 */
final class SetReturning {
  /** The alias of that table, which no query uses by accident. */
  private static final String TABLE = "select list rows";

  static final Set<String> FUNCTIONS = Set.of(SeriesBinder.GENERATE_SERIES, ArrayIdioms.UNNEST);

  private SetReturning() {}

  /** The table that a query's select list implies, if any. */
  static @Nullable SqlNode impliedTable(Binder binder, SqlSelect select) {
    List<SqlCall> calls = new ArrayList<>();
    collect(select.getSelectList(), calls);
    // A window function would have to see the rows before they are multiplied.
    if (calls.size() != 1
        || Windows.occursIn(select.getSelectList())
        || select.getQualify() != null) {
      return null;
    }
    SqlCall call = calls.get(0);
    binder.setReturningCalls.add(call);
    SqlParserPos pos = call.getParserPosition();
    TableCall table =
        new TableCall(new SqlIdentifier(Calls.nameOf(call), pos), call.getOperandList(), Map.of());
    return Nodes.tableAs(
        table, new SqlIdentifier(TABLE, pos), List.of(new SqlIdentifier(TABLE, pos)));
  }

  /** The rows, with the implied table's column found only by its full name. */
  static From hidden(From from) {
    return new From(
        from.rel(),
        from.columns().stream().map(c -> TABLE.equals(c.table()) ? c.asMerged() : c).toList());
  }

  /** The name of the column that a call stands for. */
  static SqlIdentifier column(SqlCall call) {
    return new SqlIdentifier(List.of(TABLE, TABLE), call.getParserPosition());
  }

  private static void collect(@Nullable SqlNode node, List<SqlCall> calls) {
    if (node instanceof SqlCall call && FUNCTIONS.contains(Calls.nameOf(call))) {
      calls.add(call);
    } else if (node != null && !node.isA(SqlKind.QUERY) && !Aggregates.isCall(node)) {
      Nodes.children(node).forEach(child -> collect(child, calls));
    }
  }
}
