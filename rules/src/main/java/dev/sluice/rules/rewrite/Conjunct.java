package dev.sluice.rules.rewrite;

import static dev.sluice.rules.algebra.Sequences.transform;

import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.Failures;
import dev.sluice.rules.algebra.Filters;
import dev.sluice.runtime.expr.Expr;
import java.util.Collection;
import java.util.List;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * One operand of an AND, with what the rewrites keep asking {@link Failures} and others about it
 * worked out once.
 */
record Conjunct(Expr expr, ImmutableBitSet columns, boolean isSafe, boolean canMove) {
  static Conjunct of(Expr expr) {
    boolean isSafe = Failures.isSafe(expr);
    return new Conjunct(expr, Columns.of(expr), isSafe, isSafe || Failures.canMove(expr));
  }

  static List<Conjunct> all(Collection<Expr> exprs) {
    return transform(exprs, Conjunct::of);
  }

  static List<Expr> exprs(List<Conjunct> conjuncts) {
    return transform(conjuncts, Conjunct::expr);
  }

  boolean isWithin(ImmutableBitSet available) {
    return available.contains(columns);
  }

  /** Whether it can fail on ordinary values, yet may serve as a join key if nothing else does. */
  boolean isLastResort() {
    return !canMove && Failures.canBeKey(expr);
  }

  /** Whether a hash join of the two sides could use it as a key. */
  boolean isKeyBetween(ImmutableBitSet left, ImmutableBitSet right) {
    List<Expr> sides = Filters.equated(expr);
    return !sides.isEmpty()
        && ((isOver(sides.get(0), left) && isOver(sides.get(1), right))
            || (isOver(sides.get(0), right) && isOver(sides.get(1), left)));
  }

  private static boolean isOver(Expr side, ImmutableBitSet available) {
    ImmutableBitSet read = Columns.of(side);
    return !read.isEmpty() && available.contains(read);
  }
}
