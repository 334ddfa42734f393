package dev.sluice.rules.function;

import com.google.common.collect.BoundType;
import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.expr.function.Coercion;
import dev.sluice.runtime.expr.kernel.Exact;
import dev.sluice.runtime.vector.Type;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rex.RexUnknownAs;
import org.apache.calcite.util.Sarg;

/** Translates SEARCH, Calcite's test of a value against a set of ranges, to comparisons. */
final class Searches {
  private final Expr operand;
  private final Type type;

  /** {@code type} is that of the ranges' bounds. */
  Searches(Expr operand, Type type) {
    this.operand = operand;
    this.type = type;
  }

  Expr lower(Sarg<?> sarg) {
    Expr test =
        !sarg.isNone() && sarg.isComplementedPoints()
            ? Exprs.test(Op.NOT, anyOf(sarg.rangeSet.complement()))
            : anyOf(sarg.rangeSet);
    Expr isNull = Exprs.test(Op.IS_NULL, operand);
    if (sarg.nullAs == RexUnknownAs.TRUE) {
      return Exprs.or(List.of(isNull, test));
    }
    if (sarg.nullAs == RexUnknownAs.FALSE) {
      return Exprs.and(List.of(Exprs.test(Op.IS_NOT_NULL, operand), test));
    }
    boolean ignoresOperand = sarg.isAll() || sarg.isNone();
    Expr unknown = new Expr.Constant(null, Type.BOOLEAN);
    return ignoresOperand ? new Expr.Case(List.of(isNull, unknown, test), Type.BOOLEAN) : test;
  }

  private Expr anyOf(RangeSet<?> ranges) {
    return Exprs.or(ranges.asRanges().stream().map(this::within).toList());
  }

  private Expr within(Range<?> range) {
    if (range.hasLowerBound()
        && range.hasUpperBound()
        && range.lowerEndpoint().equals(range.upperEndpoint())) {
      return compare(Op.EQUAL, range.lowerEndpoint());
    }
    List<Expr> tests = new ArrayList<>();
    if (range.hasLowerBound()) {
      boolean open = range.lowerBoundType() == BoundType.OPEN;
      tests.add(compare(open ? Op.GREATER : Op.GREATER_OR_EQUAL, range.lowerEndpoint()));
    }
    if (range.hasUpperBound()) {
      boolean open = range.upperBoundType() == BoundType.OPEN;
      tests.add(compare(open ? Op.LESS : Op.LESS_OR_EQUAL, range.upperEndpoint()));
    }
    return Exprs.and(tests);
  }

  /** An exact bound keeps its own scale, which may be finer than the type says. */
  private Expr compare(Op op, Object bound) {
    boolean exact = bound instanceof BigDecimal && Exact.isNumber(type);
    return Coercion.compare(
        op, operand, exact ? Literals.decimal((BigDecimal) bound) : Literals.lower(bound, type));
  }
}
