package dev.sluice.rules.algebra;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.function.SingleRow;
import dev.sluice.runtime.expr.kernel.Failure;

/**
 * How far an expression may move, given that an error is raised only for rows that the query
 * evaluates. Each function declares its {@link Failure}; this is what the rewrites make of it.
 */
public final class Failures {
  private Failures() {}

  /** Whether it may be evaluated for any rows, any number of times. */
  public static boolean isSafe(Expr expr) {
    return !Exprs.canFail(expr) && Exprs.isDeterministic(expr);
  }

  /**
   * Whether it may be evaluated earlier than the query says, on more rows. Holding back what fails
   * only by overflow would keep many everyday filters above their joins, so that moves too.
   */
  public static boolean canMove(Expr expr) {
    return Exprs.failure(expr, Failures::dependsOnlyOnParameters) != Failure.ERROR
        && Exprs.isDeterministic(expr);
  }

  /** Whether all the expressions in the operator and below it can move. */
  public static boolean canMove(Relation relation) {
    return !relation.contains(part -> !part.expressions().stream().allMatch(Failures::canMove));
  }

  /**
   * Whether it may be a join key, which is computed once for all the rows of its side. A random
   * value may not, nor the check of a scalar sub-query's row count.
   */
  public static boolean canBeKey(Expr expr) {
    return Exprs.isDeterministic(expr)
        && !Exprs.contains(
            expr, node -> node instanceof Expr.Call call && call.function() instanceof SingleRow);
  }

  /** Such an operation fails for every row or for none, so no row is to blame. */
  private static boolean dependsOnlyOnParameters(Expr node) {
    return !Exprs.contains(node, Expr.Column.class::isInstance)
        && Exprs.contains(node, Expr.Parameter.class::isInstance);
  }
}
