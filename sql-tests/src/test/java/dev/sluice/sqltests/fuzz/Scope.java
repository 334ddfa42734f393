package dev.sluice.sqltests.fuzz;

import java.util.ArrayList;
import java.util.List;

/**
 * What an expression may use.
 *
 * @param own the values of this query's row
 * @param outer the columns of the enclosing queries
 * @param depth how many more levels of sub-query may follow
 * @param budget the most rows that a sub-query may work through, each time it is evaluated
 */
record Scope(List<Scope.Value> own, List<Scope.Value> outer, int depth, long budget) {
  /** A column, or after GROUP BY also a key expression or an aggregate. */
  record Value(Sql sql, Kind kind, boolean isColumn) {}

  Scope withOwn(List<Value> values) {
    return new Scope(values, outer, depth, budget);
  }

  /** The scope for expressions over each of {@code rows} rows. */
  Scope forEachOf(long rows, List<Value> values) {
    return new Scope(values, outer, depth, budget / Math.max(1, rows));
  }

  /** The scope in which a sub-query starts. */
  Scope nested() {
    List<Value> visible = new ArrayList<>(outer);
    own.stream().filter(Value::isColumn).forEach(visible::add);
    return new Scope(List.of(), visible, depth - 1, budget);
  }

  /** Neither outer columns nor sub-queries. */
  Scope local() {
    return new Scope(own, List.of(), 0, 0);
  }

  boolean allowsSubQuery() {
    return depth > 0 && budget >= 4;
  }
}
