package dev.sluice.rules.algebra;

import static dev.sluice.rules.algebra.Sequences.concat;
import static dev.sluice.rules.algebra.Sequences.transform;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.expr.Simplifier;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Splits filters, in which NULL counts as FALSE, into conditions that can move one by one. */
public final class Filters {
  private Filters() {}

  /** Simplified conditions that are all TRUE exactly where the filter is. */
  public static List<Expr> of(Expr filter) {
    return Exprs.conjuncts(asFilter(Simplifier.simplify(filter)));
  }

  /** The operands of {@code =} or IS NOT DISTINCT FROM; none for anything else. */
  public static List<Expr> equated(Expr condition) {
    return isCall(condition, Op.EQUAL) || isCall(condition, Op.NOT_DISTINCT)
        ? condition.operands()
        : List.of();
  }

  /** Whether the condition is never NULL. */
  public static boolean isTwoValued(Expr condition) {
    if (condition instanceof Expr.And
        || condition instanceof Expr.Or
        || isCall(condition, Op.NOT)) {
      return condition.operands().stream().allMatch(Filters::isTwoValued);
    }
    return Stream.of(Op.IS_TRUE, Op.IS_NULL, Op.IS_NOT_NULL, Op.NOT_DISTINCT)
        .anyMatch(op -> isCall(condition, op));
  }

  public static boolean isCall(Expr expr, Op op) {
    return expr instanceof Expr.Call call && call.function() == op;
  }

  private static Expr asFilter(Expr expr) {
    if (expr instanceof Expr.Constant constant && constant.value() == null) {
      return Exprs.FALSE;
    } else if (isCall(expr, Op.IS_TRUE)) {
      return asFilter(expr.operands().get(0));
    } else if (expr instanceof Expr.And) {
      return and(transform(expr.operands(), Filters::asFilter));
    } else if (expr instanceof Expr.Or) {
      return factor(transform(expr.operands(), Filters::asFilter));
    }
    return expr;
  }

  /** Turns {@code (k AND a) OR (k AND b)} into {@code k AND (a OR b)}, so that k can be a key. */
  private static Expr factor(List<Expr> branches) {
    Set<Expr> common = new LinkedHashSet<>(Exprs.conjuncts(branches.get(0)));
    for (int i = 1; i < branches.size() && !common.isEmpty(); i++) {
      common.retainAll(new HashSet<>(Exprs.conjuncts(branches.get(i))));
    }
    common.removeIf(factor -> !Failures.canMove(factor));
    if (common.isEmpty()) {
      return nullSafeEquality(or(branches));
    }
    List<Expr> remainders = new ArrayList<>();
    for (Expr branch : branches) {
      remainders.add(
          and(Exprs.conjuncts(branch).stream().filter(part -> !common.contains(part)).toList()));
    }
    return and(concat(common, List.of(nullSafeEquality(or(remainders)))));
  }

  /** Recognises {@code a = b OR (a IS NULL AND b IS NULL)}, in any order, as a null-safe key. */
  private static Expr nullSafeEquality(Expr filter) {
    List<Expr> branches = filter.operands();
    for (int i = 0; filter instanceof Expr.Or && branches.size() == 2 && i < 2; i++) {
      if (isCall(branches.get(i), Op.EQUAL) && Failures.canMove(branches.get(i))) {
        List<Expr> sides = branches.get(i).operands();
        Set<Expr> bothNull = new HashSet<>(transform(sides, side -> Exprs.test(Op.IS_NULL, side)));
        if (bothNull.equals(new HashSet<>(Exprs.conjuncts(branches.get(1 - i))))) {
          return Exprs.test(Op.NOT_DISTINCT, sides.get(0), sides.get(1));
        }
      }
    }
    return filter;
  }

  private static Expr and(List<Expr> operands) {
    return Simplifier.simplifyNode(new Expr.And(operands));
  }

  private static Expr or(List<Expr> operands) {
    return Simplifier.simplifyNode(new Expr.Or(operands));
  }
}
