package dev.sluice.rules.algebra;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Columns that are about to be computed. An expression that is asked for twice gets one. */
public final class Definitions {
  /** An expression of up to this many nodes may be repeated. */
  private static final int SMALL = 128;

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

  Expr ref(int column) {
    return columns.ref(column);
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

  /**
   * As {@link #inline}, or null if that would multiply the expression. Steps that each use the last
   * twice would otherwise double it at each step. A small expression may take in definitions of any
   * size, once each.
   */
  public static @Nullable Expr inlineIfSmall(Expr expr, Map<Integer, Expr> definitions) {
    List<Integer> used = new ArrayList<>();
    Expr inlined =
        Exprs.rewrite(
            expr,
            node -> {
              Expr value =
                  node instanceof Expr.Column column ? definitions.get(column.index()) : null;
              if (node instanceof Expr.Column column
                  && value != null
                  && !value.operands().isEmpty()) {
                used.add(column.index());
              }
              return value == null ? node : value;
            });
    boolean onceEach = new HashSet<>(used).size() == used.size();
    return used.isEmpty() || isSmall(onceEach ? expr : inlined) ? inlined : null;
  }

  /**
   * Whether repeating the expression costs next to nothing. It looks at no more of it than that.
   */
  public static boolean isSmall(Expr expr) {
    return roomAfter(expr, SMALL) >= 0;
  }

  private static int roomAfter(Expr expr, int room) {
    int left = room - 1;
    for (int i = 0; left >= 0 && i < expr.operands().size(); i++) {
      left = roomAfter(expr.operands().get(i), left);
    }
    return left;
  }
}
