package dev.sluice.runtime.expr;

import dev.sluice.runtime.expr.cast.Casts;
import dev.sluice.runtime.expr.kernel.Exact;
import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Type;
import java.util.List;

/**
 * Brings an expression to the form that kernels and scans handle best, without changing its value
 * or adding an error.
 *
 * <ul>
 *   <li>What depends only on constants is a constant, unless it fails.
 *   <li>A constant in a comparison is on the right, and has the other side's type if it can.
 *   <li>Nested ANDs and ORs are flat, and equalities with several constants are one list.
 *   <li>NOT stands as far inside as it can, and a CASE has no condition that is constant.
 *   <li>Decimals that are added or compared have one scale.
 *   <li>A quotient is computed to no more places than a cast keeps of it.
 * </ul>
 */
public final class Simplifier {
  private Simplifier() {}

  public static Expr simplify(Expr expr) {
    return Exprs.rewrite(expr, Simplifier::simplifyNode);
  }

  /** As {@link #simplify}, for a node whose operands are simple already. */
  public static Expr simplifyNode(Expr node) {
    if (node instanceof Expr.And || node instanceof Expr.Or) {
      return Junctions.simplify(node);
    }
    if (isFoldable(node)) {
      return Constants.fold(node);
    }
    if (node instanceof Expr.Case choice) {
      return Decisions.dropDecidedBranches(choice);
    }
    if (node instanceof Expr.Cast cast && narrowsQuotient(cast)) {
      return new Expr.Call(Op.DIVIDE, cast.operand().operands(), cast.type());
    }
    if (node instanceof Expr.Call call && call.function() instanceof Op op) {
      if (op.isComparison() || op == Op.NOT_DISTINCT) {
        return comparison(op, call.operands().get(0), call.operands().get(1));
      }
      if (op == Op.NOT) {
        return Decisions.not(call.operands().get(0));
      }
      if (op == Op.ADD || op == Op.SUBTRACT) {
        return sum(call);
      }
    }
    return node;
  }

  private static boolean narrowsQuotient(Expr.Cast cast) {
    return cast.operand() instanceof Expr.Call call
        && call.function() == Op.DIVIDE
        && call.type().isQuotient()
        && cast.type().kind() == Type.Kind.DECIMAL
        && cast.type().scale() < call.type().scale();
  }

  private static boolean isFoldable(Expr node) {
    boolean computed =
        node instanceof Expr.Call call
            ? call.function().isDeterministic()
            : !node.operands().isEmpty();
    return computed && node.operands().stream().allMatch(Expr.Constant.class::isInstance);
  }

  private static Expr comparison(Op op, Expr left, Expr right) {
    if (left instanceof Expr.Constant && !(right instanceof Expr.Constant)) {
      return comparison(op.mirrored(), right, left);
    }
    if (right instanceof Expr.Constant constant) {
      for (Expr candidate : List.of(withoutWidening(left), left)) {
        Expr converted = Constants.convert(constant, candidate.type());
        if (converted != null) {
          return Exprs.test(op, candidate, converted);
        }
      }
    }
    if (left.type().isQuotient() || right.type().isQuotient()) {
      // Its kernel rounds the quotient, which costs less than widening the other side.
      return Exprs.test(op, left, right);
    }
    int scale = Math.max(left.type().scale(), right.type().scale());
    return Exprs.test(op, rescaleIfSafe(left, scale), rescaleIfSafe(right, scale));
  }

  private static Expr withoutWidening(Expr expr) {
    return expr instanceof Expr.Cast cast && Casts.keepsOrder(cast.operand().type(), cast.type())
        ? withoutWidening(cast.operand())
        : expr;
  }

  private static Expr sum(Expr.Call call) {
    Expr left = rescaleIfSafe(call.operands().get(0), call.type().scale());
    Expr right = rescaleIfSafe(call.operands().get(1), call.type().scale());
    boolean swap = call.function() == Op.ADD && left instanceof Expr.Constant;
    return call.withOperands(swap ? List.of(right, left) : List.of(left, right));
  }

  /** A kernel can take any two scales, but only row by row. */
  private static Expr rescaleIfSafe(Expr expr, int scale) {
    Type type = expr.type();
    if (!Exact.isNumber(type) || type.isQuotient() || type.scale() >= scale) {
      return expr;
    }
    int digits = Exact.digits(type) + scale - type.scale();
    Type wider = Type.decimal(Math.min(digits, Decimals.MAX_PRECISION), scale);
    Expr rescaled = simplifyNode(new Expr.Cast(expr, wider));
    return digits <= Decimals.MAX_PRECISION || rescaled instanceof Expr.Constant ? rescaled : expr;
  }
}
