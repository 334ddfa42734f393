package dev.sluice.rules.join;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.plan.JoinKey;
import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Type;
import org.jspecify.annotations.Nullable;

/**
 * A condition that can be a hash key, as two expressions whose words mean the same.
 *
 * @param nulls what the condition makes of a NULL
 */
record Equality(Expr left, Expr right, JoinKey.Nulls nulls) {

  /**
   * The condition as a key, if it can be one.
   *
   * @param bare what a NULL does in an {@code =} whose unknown result is not turned into FALSE
   */
  static @Nullable Equality of(Expr condition, JoinKey.Nulls bare) {
    if (!(condition instanceof Expr.Call call) || !Exprs.isDeterministic(condition)) {
      return null;
    }
    if (call.function() == Op.IS_TRUE) {
      return of(call.operands().get(0), JoinKey.Nulls.DISTINCT);
    }
    if (call.function() != Op.EQUAL && call.function() != Op.NOT_DISTINCT) {
      return null;
    }
    JoinKey.Nulls nulls = call.function() == Op.EQUAL ? bare : JoinKey.Nulls.EQUAL;
    Expr left = call.operands().get(0);
    Expr right = call.operands().get(1);
    Equality narrow = aligned(withoutWidening(left), withoutWidening(right), nulls);
    return narrow != null ? narrow : aligned(left, right, nulls);
  }

  Equality swapped() {
    return new Equality(right, left, nulls);
  }

  /** Exact numbers of different scales are brought to the larger, unless that could overflow. */
  private static @Nullable Equality aligned(Expr left, Expr right, JoinKey.Nulls nulls) {
    Type a = left.type();
    Type b = right.type();
    if (!a.equals(b) && isExact(a) && isExact(b) && !(a.isInteger() && b.isInteger())) {
      int scale = Math.max(a.scale(), b.scale());
      return Math.max(wholeDigits(a), wholeDigits(b)) + scale > Decimals.MAX_PRECISION
          ? null
          : new Equality(rescaled(left, scale), rescaled(right, scale), nulls);
    }
    boolean alike =
        a.equals(b) || (a.isInteger() && b.isInteger()) || (a.isFloating() && b.isFloating());
    return alike ? new Equality(left, right, nulls) : null;
  }

  private static Expr rescaled(Expr expr, int scale) {
    return Exprs.cast(expr, Type.decimal(wholeDigits(expr.type()) + scale, scale));
  }

  /** The expression without the casts around it that change no value. */
  private static Expr withoutWidening(Expr expr) {
    if (expr instanceof Expr.Cast cast && widens(cast.operand().type(), cast.type())) {
      return withoutWidening(cast.operand());
    }
    return expr;
  }

  private static boolean widens(Type from, Type to) {
    if (!isExact(from) || !isExact(to)) {
      return from.equals(Type.REAL) && to.equals(Type.DOUBLE);
    }
    // An integer type holds only some of the numbers that have as many digits as its largest.
    int room = to.isInteger() && !from.isInteger() ? wholeDigits(to) - 1 : wholeDigits(to);
    return to.scale() >= from.scale() && room >= wholeDigits(from);
  }

  private static boolean isExact(Type type) {
    return type.isInteger() || type.kind() == Type.Kind.DECIMAL;
  }

  private static int wholeDigits(Type exact) {
    return switch (exact.kind()) {
      case TINYINT -> 3;
      case SMALLINT -> 5;
      case INTEGER -> 10;
      case BIGINT -> 19;
      default -> exact.precision() - exact.scale();
    };
  }
}
