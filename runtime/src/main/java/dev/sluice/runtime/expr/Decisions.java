package dev.sluice.runtime.expr;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Simplifies a NOT or a CASE whose operands are already simple. */
final class Decisions {
  /** Comparisons have opposites because NaN has its place in the order. */
  private static final Map<Op, Op> OPPOSITES =
      Map.of(
          Op.EQUAL, Op.NOT_EQUAL,
          Op.NOT_EQUAL, Op.EQUAL,
          Op.LESS, Op.GREATER_OR_EQUAL,
          Op.LESS_OR_EQUAL, Op.GREATER,
          Op.GREATER, Op.LESS_OR_EQUAL,
          Op.GREATER_OR_EQUAL, Op.LESS,
          Op.IS_NULL, Op.IS_NOT_NULL,
          Op.IS_NOT_NULL, Op.IS_NULL);

  private Decisions() {}

  /** The negation, moved inward. */
  static Expr not(Expr condition) {
    List<Expr> operands = condition.operands();
    if (condition instanceof Expr.Call call && call.function() instanceof Op op) {
      Op opposite = OPPOSITES.get(op);
      if (opposite != null) {
        return new Expr.Call(opposite, operands, call.type());
      }
      if (op == Op.NOT) {
        return operands.get(0);
      }
    }
    if (condition instanceof Expr.And || condition instanceof Expr.Or) {
      List<Expr> negated =
          operands.stream().map(each -> Simplifier.simplifyNode(Exprs.test(Op.NOT, each))).toList();
      return Junctions.simplify(
          condition instanceof Expr.And ? new Expr.Or(negated) : new Expr.And(negated));
    }
    return Exprs.test(Op.NOT, condition);
  }

  static Expr dropDecidedBranches(Expr.Case choice) {
    List<Expr> operands = choice.operands();
    List<Expr> kept = new ArrayList<>();
    Expr otherwise = operands.get(operands.size() - 1);
    for (int i = 0; i + 1 < operands.size(); i += 2) {
      if (operands.get(i).equals(Exprs.TRUE)) {
        otherwise = operands.get(i + 1);
        break;
      }
      if (!(operands.get(i) instanceof Expr.Constant)) {
        kept.addAll(operands.subList(i, i + 2));
      }
    }
    kept.add(otherwise);
    return kept.size() == 1 ? otherwise : choice.withOperands(kept);
  }
}
