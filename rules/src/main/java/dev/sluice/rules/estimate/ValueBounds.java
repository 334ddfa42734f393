package dev.sluice.rules.estimate;

import dev.sluice.rules.algebra.Columns;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.expr.kernel.Failure;
import dev.sluice.runtime.table.Statistics;
import dev.sluice.runtime.table.ValueRange;
import dev.sluice.runtime.vector.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/**
 * Proves from the least and greatest values of columns that an operation does not fail.
 *
 * <p>By its types, {@code a + b} can overflow, so it must stay where it was written. If a and b are
 * known to lie in 0..999, it cannot, and may go wherever it is cheapest. Unlike the estimates, the
 * bounds used here are certain.
 */
public final class ValueBounds {
  private record Bounds(BigDecimal min, BigDecimal max) {
    static Bounds around(BigDecimal magnitude) {
      return new Bounds(magnitude.negate(), magnitude);
    }

    BigDecimal magnitude() {
      return min.abs().max(max.abs());
    }

    boolean contains(Bounds other) {
      return min.compareTo(other.min) <= 0 && max.compareTo(other.max) >= 0;
    }
  }

  private final Columns columns;
  private final Statistics statistics;

  ValueBounds(Columns columns, Statistics statistics) {
    this.columns = columns;
    this.statistics = statistics;
  }

  /** Whether it matters for which rows, or how often, the expression is evaluated. */
  public boolean isPinned(Expr expr) {
    return !Exprs.isDeterministic(expr) || canFail(expr);
  }

  /** As {@link #isPinned}, but not for a function that only an infinity can fail, as the sine. */
  public boolean isPinnedIfFinite(Expr expr) {
    return !Exprs.isDeterministic(expr)
        || Exprs.failure(expr, node -> failsOnlyAtInfinity(node) || fits(node, node.type()))
            != Failure.NONE;
  }

  private static boolean failsOnlyAtInfinity(Expr node) {
    return node instanceof Expr.Call call
        && !(call.function() instanceof Op)
        && call.type().isFloating()
        && call.function().failure(call.signature()) == Failure.OVERFLOW;
  }

  public boolean canFail(Expr expr) {
    return Exprs.failure(expr, node -> fits(node, node.type())) != Failure.NONE;
  }

  /** Whether the expression is an exact number whose values are all within a type's range. */
  public boolean fits(Expr expr, Type type) {
    Bounds allowed = ofType(type);
    Bounds values = allowed == null ? null : ofResult(expr);
    return allowed != null && values != null && allowed.contains(values);
  }

  /** Bounds on an operand, which has its type's if it was computed at all. */
  private @Nullable Bounds ofOperand(Expr expr) {
    Bounds allowed = ofType(expr.type());
    Bounds values = allowed == null ? null : ofResult(expr);
    return allowed != null && values != null && allowed.contains(values) ? values : allowed;
  }

  /** Bounds on the mathematical result, or null if none are known or it may have none. */
  private @Nullable Bounds ofResult(Expr expr) {
    if (expr instanceof Expr.Column column) {
      return ofColumn(column);
    } else if (expr instanceof Expr.Constant constant
        && constant.value() instanceof Number number) {
      return constant.type().isFloating()
          ? null
          : Bounds.around(new BigDecimal(number.toString()).abs());
    } else if (expr instanceof Expr.Cast cast) {
      Bounds operand = ofOperand(cast.operand());
      return operand == null ? null : rounded(operand.magnitude());
    } else if (expr instanceof Expr.Call call
        && call.function() instanceof Op op
        && call.operands().size() == 2) {
      return ofArithmetic(op, call.operands().get(0), call.operands().get(1));
    }
    return null;
  }

  private @Nullable Bounds ofArithmetic(Op op, Expr left, Expr right) {
    Bounds a = ofOperand(left);
    Bounds b = a == null ? null : ofOperand(right);
    if (a == null || b == null) {
      return null;
    }
    // A constant's bounds are symmetrical, so its own size tells how near to zero it is.
    BigDecimal leastDivisor =
        right instanceof Expr.Constant constant && constant.value() != null
            ? b.magnitude()
            : b.min().max(b.max().negate());
    return switch (op) {
      case ADD, SUBTRACT -> rounded(a.magnitude().add(b.magnitude()));
      case MULTIPLY -> rounded(a.magnitude().multiply(b.magnitude()));
      case DIVIDE ->
          leastDivisor.signum() <= 0
              ? null
              : Bounds.around(a.magnitude().divide(leastDivisor, 0, RoundingMode.UP));
      case MOD -> leastDivisor.signum() <= 0 ? null : rounded(b.magnitude());
      default -> null;
    };
  }

  /** Leaves room for the result being rounded to any scale. */
  private static Bounds rounded(BigDecimal magnitude) {
    return Bounds.around(magnitude.setScale(0, RoundingMode.UP));
  }

  private @Nullable Bounds ofColumn(Expr.Column column) {
    Columns.Source source = columns.source(column.index());
    ValueRange range =
        source == null
            ? null
            : statistics.column(source.table(), column.index() - source.first()).range();
    if (range == null || range.min() > range.max()) {
      return ofType(column.type());
    }
    int scale = column.type().scale();
    return new Bounds(
        BigDecimal.valueOf(range.min(), scale), BigDecimal.valueOf(range.max(), scale));
  }

  private static @Nullable Bounds ofType(Type type) {
    return switch (type.kind()) {
      case TINYINT -> ofInteger(Byte.MAX_VALUE);
      case SMALLINT -> ofInteger(Short.MAX_VALUE);
      case INTEGER -> ofInteger(Integer.MAX_VALUE);
      case BIGINT -> ofInteger(Long.MAX_VALUE);
      case DECIMAL ->
          Bounds.around(
              new BigDecimal(
                  BigInteger.TEN.pow(type.precision()).subtract(BigInteger.ONE), type.scale()));
      default -> null;
    };
  }

  private static Bounds ofInteger(long max) {
    return new Bounds(BigDecimal.valueOf(-max - 1), BigDecimal.valueOf(max));
  }
}
