package dev.sluice.rules.translate;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Simplifier;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Which rows reach a part of an expression: those that reach {@code outer}, and for which an
 * earlier operand of a CASE, AND, OR or COALESCE passes a test. Guards are told apart by identity.
 */
final class Guard {
  static final Guard ALL_ROWS = new Guard(null, () -> Exprs.TRUE);

  private final @Nullable Guard outer;
  private final Supplier<Expr> test;

  private Guard(@Nullable Guard outer, Supplier<Expr> test) {
    this.outer = outer;
    this.test = test;
  }

  /** The test is made only if something asks for it, which is seldom. */
  Guard and(Supplier<Expr> further) {
    return new Guard(this, further);
  }

  /** Whether every row that gets here has passed the other guard. */
  boolean isWithin(Guard other) {
    Guard at = this;
    while (at != null && at != other && other != ALL_ROWS) {
      at = at.outer;
    }
    return at != null;
  }

  /** The tests, in order. A random one would come out differently again, so they end before it. */
  List<Expr> conditions() {
    Deque<Guard> guards = new ArrayDeque<>();
    for (Guard at = this; at.outer != null; at = at.outer) {
      guards.push(at);
    }
    return guards.stream()
        .map(guard -> Simplifier.simplify(guard.test.get()))
        .takeWhile(Exprs::isDeterministic)
        .toList();
  }
}
