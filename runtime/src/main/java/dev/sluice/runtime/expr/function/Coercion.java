package dev.sluice.runtime.expr.function;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.expr.kernel.Exact;
import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The casts that SQL implies when values of several types meet. */
public final class Coercion {
  private static final List<Type> MOMENTS = List.of(Type.DATE, Type.TIMESTAMP, Type.TIMESTAMP_TZ);

  private Coercion() {}

  /** A cast, except that NULL just takes the type. */
  public static Expr cast(Expr expr, Type type) {
    if (isNull(expr)) {
      return new Expr.Constant(null, type);
    }
    return expr.type().equals(Type.INTERVAL_DAY_TIME) && type.equals(Type.INTERVAL_MICROS)
        ? IntervalFunctions.length(expr)
        : Exprs.cast(expr, type);
  }

  /** A comparison of any two operands that have a common type. */
  public static Expr compare(Op op, Expr left, Expr right) {
    if (Exact.isNumber(left.type()) && Exact.isNumber(right.type())) {
      return Exprs.test(op, left, right);
    }
    Type type = commonType(List.of(left, right));
    return Exprs.test(op, cast(left, type), cast(right, type));
  }

  /** Arithmetic on numbers or intervals, whose result has a given type. */
  public static Expr arithmetic(Op op, Expr left, Expr right, Type type) {
    if (type.isFloating()) {
      return Exprs.call(op, type, cast(left, type), cast(right, type));
    }
    if (left.type().isFloating() || right.type().isFloating()) {
      return cast(arithmetic(op, left, right, Type.DOUBLE), type);
    }
    return Exprs.call(op, type, exact(left, right, type), exact(right, left, type));
  }

  /** Whether this is NULL or a quoted literal, which take the type that their place asks for. */
  static boolean isUntyped(Expr expr) {
    return isNull(expr) || (expr instanceof Expr.Constant c && c.value() instanceof String);
  }

  /** The operands, all cast to their common type. */
  static List<Expr> unify(List<Expr> operands) {
    Type type = commonType(operands);
    return operands.stream().map(operand -> cast(operand, type)).toList();
  }

  static Expr text(String value) {
    return new Expr.Constant(value, Type.VARCHAR);
  }

  static Expr integer(long value) {
    return new Expr.Constant(value, Type.BIGINT);
  }

  private static boolean isNull(Expr expr) {
    return expr instanceof Expr.Constant constant && constant.value() == null;
  }

  private static Expr exact(Expr operand, Expr other, Type result) {
    if (!operand.type().isText()) {
      return operand;
    }
    return cast(operand, other.type().isText() ? result : other.type());
  }

  /** An untyped NULL counts as VARCHAR, so text constants have a say only if nothing else has. */
  private static Type commonType(List<Expr> operands) {
    List<Expr> typed =
        operands.stream().filter(each -> !(isUntyped(each) && each.type().isText())).toList();
    List<Expr> present = typed.stream().filter(each -> !isNull(each)).toList();
    boolean allNumbers =
        typed.stream().allMatch(each -> Exact.isNumber(each.type()) || each.type().isFloating());
    return (allNumbers || present.isEmpty() ? typed : present)
        .stream()
            .map(Expr::type)
            .reduce(Coercion::requireCommonType)
            .orElse(operands.get(0).type());
  }

  private static Type requireCommonType(Type a, Type b) {
    Type type = commonType(a, b);
    if (type == null) {
      throw new SluiceException(
          ErrorCode.INVALID_QUERY, "The types " + a + " and " + b + " do not match: add a CAST");
    }
    return type;
  }

  /** The type that values of both types convert to, or null if there is none. */
  public static @Nullable Type commonType(Type a, Type b) {
    if (a.equals(b)) {
      return a;
    }
    if (a.isInteger() && b.isInteger()) {
      return Exact.largestWord(a) > Exact.largestWord(b) ? a : b;
    }
    if (Exact.isNumber(a) && Exact.isNumber(b)) {
      int scale = Math.max(a.scale(), b.scale());
      int whole = Math.max(Exact.digits(a) - a.scale(), Exact.digits(b) - b.scale());
      return a.isQuotient() || b.isQuotient()
          ? Type.quotient(scale)
          : Type.decimal(Math.min(whole + scale, Decimals.MAX_PRECISION), scale);
    }
    if ((a.isFloating() || Exact.isNumber(a)) && (b.isFloating() || Exact.isNumber(b))) {
      return Type.DOUBLE;
    }
    if (a.isInterval() && b.isInterval()) {
      return a.commonInterval(b);
    }
    if (MOMENTS.contains(a) && MOMENTS.contains(b)) {
      return MOMENTS.get(Math.max(MOMENTS.indexOf(a), MOMENTS.indexOf(b)));
    }
    return null;
  }
}
