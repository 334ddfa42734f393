package dev.sluice.rules.algebra;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/** Columns that are about to be computed. An expression that is asked for twice gets one. */
public final class Definitions {
  private final Columns columns;
  private final Map<Expr, Integer> known = new HashMap<>();
  private final Map<Integer, Expr> definitions = new LinkedHashMap<>();

  public Definitions(Columns columns) {
    this.columns = columns;
  }

  /** The column that holds the value: the expression itself, if it is only a column. */
  public int columnFor(Expr expr) {
    return columnFor(expr, "");
  }

  public int columnFor(Expr expr, String name) {
    if (expr instanceof Expr.Column column) {
      columns.suggestName(column.index(), name);
      return column.index();
    }
    Integer column = known.get(expr);
    if (column == null || !Exprs.isDeterministic(expr)) {
      column = columns.add(name, expr.type());
      known.put(expr, column);
      definitions.put(column, expr);
    }
    return column;
  }

  /** The input, with the columns asked for so far. */
  public Relation over(Relation input) {
    return Relation.compute(input, definitions);
  }

  /** The expression with each column that is defined replaced by its definition. */
  public static Expr inline(Expr expr, Map<Integer, Expr> definitions) {
    if (definitions.isEmpty()) {
      return expr;
    }
    return Exprs.rewrite(
        expr,
        node ->
            node instanceof Expr.Column column
                ? definitions.getOrDefault(column.index(), node)
                : node);
  }
}
