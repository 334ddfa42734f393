package dev.sluice.adapter.sql;

import dev.sluice.adapter.parser.SqlError;
import dev.sluice.runtime.error.ErrorCode;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;

/** The columns that a USING or NATURAL join compares and merges; none for any other join. */
final class UsingColumns {
  /** Both as columns of the joined rows. */
  private record Match(From.Column left, From.Column right) {}

  private final Binder binder;
  private final List<Match> matches = new ArrayList<>();

  UsingColumns(Binder binder, SqlJoin join, From left, From right) {
    this.binder = binder;
    for (SqlIdentifier name : names(join, left, right)) {
      Match match =
          new Match(find(name, left, "left"), find(name, right, "right").shifted(left.width()));
      if (matches.contains(match)) {
        throw SqlError.invalid(name, "USING names " + name + " twice");
      }
      matches.add(match);
    }
  }

  RexNode condition(From pairs) {
    List<RexNode> equalities = new ArrayList<>();
    for (Match match : matches) {
      List<RexNode> sides = sides(match, pairs);
      equalities.add(
          binder.coercion.compare(SqlStdOperatorTable.EQUALS, sides.get(0), sides.get(1)));
    }
    return RexUtil.composeConjunction(binder.rex, equalities);
  }

  /** Puts the merged columns first, and hides those that they stand for. */
  From merge(From joined, JoinRelType type) {
    if (matches.isEmpty()) {
      return joined;
    }
    Rows rows = joined.rows();
    List<RexNode> values = new ArrayList<>(rows.columns(rows.width()));
    List<String> names = new ArrayList<>(rows.names());
    List<From.Column> merged = new ArrayList<>();
    List<From.Column> rest = new ArrayList<>(joined.columns());
    for (Match match : matches) {
      int index = (type == JoinRelType.RIGHT ? match.right : match.left).index();
      if (type == JoinRelType.FULL) {
        index = values.size();
        values.add(new Calls(binder).call("coalesce", sides(match, joined)));
        names.add(match.left.name());
      }
      merged.add(new From.Column(null, match.left.name(), index, false));
      rest.replaceAll(c -> c.equals(match.left) || c.equals(match.right) ? c.asMerged() : c);
    }
    merged.addAll(rest);
    return new From(rows.project(values, names, Set.of()).rel(), merged);
  }

  private static List<RexNode> sides(Match match, From joined) {
    Rows rows = joined.rows();
    return List.of(rows.column(match.left.index()), rows.column(match.right.index()));
  }

  private static List<SqlIdentifier> names(SqlJoin join, From left, From right) {
    if (join.isNatural()) {
      return left.star(null).stream()
          .map(column -> new SqlIdentifier(column.name(), join.getParserPosition()))
          .filter(name -> right.find(name) != null)
          .toList();
    }
    return join.getCondition() instanceof SqlNodeList list
        ? list.stream().map(SqlIdentifier.class::cast).toList()
        : List.of();
  }

  private static From.Column find(SqlIdentifier name, From side, String sideName) {
    From.Column column = side.find(name);
    if (column == null) {
      throw SqlError.at(
          name,
          ErrorCode.UNKNOWN_COLUMN,
          "The %s side of the join has no column %s".formatted(sideName, name));
    }
    return column;
  }
}
