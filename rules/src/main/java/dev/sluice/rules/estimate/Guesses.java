package dev.sluice.rules.estimate;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.vector.Type;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/** Estimates for expressions that cannot be measured on a sample of one table. */
public final class Guesses {
  private static final double RANGE = 1.0 / 3;
  private static final double NOT_EQUAL = 0.9;
  private static final double IS_NULL = 0.1;
  private static final double OTHER = 0.4;

  /** No guess is sure enough to rule out all rows, or none. */
  private static final double DOUBT = 0.02;

  private final IntFunction<ColumnEstimate> columns;

  public Guesses(IntFunction<ColumnEstimate> columns) {
    this.columns = columns;
  }

  /** The share of rows for which all the conditions are TRUE. */
  public double selectivity(List<Expr> conditions) {
    double share = 1;
    for (Expr condition : conditions) {
      share *= selectivity(condition);
    }
    return share;
  }

  public double selectivity(Expr condition) {
    if (condition instanceof Expr.Constant constant) {
      return Boolean.TRUE.equals(constant.value()) ? 1 : 0;
    } else if (condition instanceof Expr.And and) {
      return selectivity(and.operands());
    } else if (condition instanceof Expr.Or or) {
      double missed = 1;
      for (Expr operand : or.operands()) {
        missed *= 1 - selectivity(operand);
      }
      return 1 - missed;
    } else if (condition instanceof Expr.InList in) {
      return Math.min(1, in.items().size() / value(in.operand()).domain());
    } else if (condition instanceof Expr.Call call && call.function() instanceof Op op) {
      return selectivity(op, call.operands());
    }
    return OTHER;
  }

  private double selectivity(Op op, List<Expr> operands) {
    return switch (op) {
      case EQUAL, NOT_DISTINCT ->
          1 / Math.max(value(operands.get(0)).domain(), value(operands.get(1)).domain());
      case NOT_EQUAL, IS_NOT_NULL -> NOT_EQUAL;
      case LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL -> RANGE;
      case IS_NULL -> IS_NULL;
      case IS_TRUE -> selectivity(operands.get(0));
      case NOT -> Math.max(DOUBT, 1 - selectivity(operands.get(0)));
      default -> OTHER;
    };
  }

  /** The values of an expression. At most, each combination of its operands gives another. */
  public ColumnEstimate value(Expr expr) {
    CancelPoint.check();
    if (expr instanceof Expr.Column column) {
      return columns.apply(column.index());
    }
    if (expr.type().equals(Type.BOOLEAN)) {
      return ColumnEstimate.uniform(2);
    }
    if (expr instanceof Expr.Call call
        && call.function() == Op.MOD
        && call.operands().get(1) instanceof Expr.Constant divisor
        && divisor.value() instanceof Number number) {
      double dividends = value(call.operands().get(0)).domain();
      return ColumnEstimate.uniform(Math.min(dividends, Math.abs(number.doubleValue())));
    }
    if (expr instanceof Expr.Case) {
      return ColumnEstimate.uniform(valuesOfBranches(expr.operands()));
    }
    // Operands seldom combine freely: sums collide, and related columns move together.
    double distinct = 1;
    double domain = 1;
    for (Expr operand : expr.operands()) {
      ColumnEstimate values = value(operand);
      distinct += values.distinct() - 1;
      domain += values.domain() - 1;
    }
    return new ColumnEstimate(distinct, domain, 0, Map.of());
  }

  private double valuesOfBranches(List<Expr> operands) {
    double values = value(operands.get(operands.size() - 1)).distinct();
    for (int i = 1; i < operands.size(); i += 2) {
      values += value(operands.get(i)).distinct();
    }
    return values;
  }
}
