package dev.sluice.runtime.expr;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Simplifies an AND or an OR of any number of operands, which are already simple. */
final class Junctions {
  private Junctions() {}

  static Expr simplify(Expr junction) {
    boolean and = junction instanceof Expr.And;
    List<Expr> operands = new ArrayList<>();
    for (Expr operand : junction.operands()) {
      if (operand.getClass() == junction.getClass()) {
        operands.addAll(operand.operands());
      } else if (operand.equals(and ? Exprs.FALSE : Exprs.TRUE)) {
        return operand;
      } else if (!operand.equals(and ? Exprs.TRUE : Exprs.FALSE)) {
        operands.add(operand);
      }
    }
    Set<Expr> seen = new HashSet<>();
    operands.removeIf(operand -> !seen.add(operand) && Exprs.isDeterministic(operand));
    return and ? Exprs.and(mergeLists(operands, true)) : Exprs.or(mergeLists(operands, false));
  }

  /**
   * Turns {@code x = 1 OR x = 2} into {@code x IN (1, 2)}; or, if {@code negated}, {@code x <> 1
   * AND x <> 2} into its opposite. The list takes the place of the first test.
   */
  private static List<Expr> mergeLists(List<Expr> operands, boolean negated) {
    List<Expr> merged = new ArrayList<>();
    Map<Expr, Integer> places = new HashMap<>();
    Map<Expr, Set<Expr.Constant>> items = new HashMap<>();
    for (Expr operand : TupleLists.merge(operands, negated)) {
      Expr.InList list = asList(operand, negated);
      if (list == null || places.putIfAbsent(list.operand(), merged.size()) == null) {
        merged.add(operand);
      }
      if (list != null) {
        items.computeIfAbsent(list.operand(), key -> new LinkedHashSet<>()).addAll(list.items());
      }
    }
    places.forEach(
        (tested, place) -> {
          List<Expr.Constant> all = List.copyOf(items.getOrDefault(tested, Set.of()));
          if (all.size() > 1) {
            Expr list = new Expr.InList(tested, all);
            merged.set(place, negated ? Exprs.test(Op.NOT, list) : list);
          }
        });
    return merged;
  }

  private static Expr.@Nullable InList asList(Expr test, boolean negated) {
    if (!Exprs.isDeterministic(test)) {
      return null;
    }
    if (!(test instanceof Expr.Call call)) {
      return !negated && test instanceof Expr.InList list ? list : null;
    }
    List<Expr> operands = call.operands();
    if (negated && call.function() == Op.NOT) {
      return asList(operands.get(0), false);
    }
    return call.function() == (negated ? Op.NOT_EQUAL : Op.EQUAL)
            && operands.get(1) instanceof Expr.Constant item
            && item.value() != null
            && item.type().equals(operands.get(0).type())
        ? new Expr.InList(operands.get(0), List.of(item))
        : null;
  }
}
