package dev.sluice.rules.rewrite;

import dev.sluice.rules.algebra.Filters;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.expr.cast.DatePart;
import java.util.List;
import java.util.Set;
import org.apache.calcite.util.ImmutableBitSet;

/** Tells whether a condition discards the rows in which some columns are NULL. */
final class NullRejection {
  /**
   * The functions, besides {@link Op}s and the fields of dates, that are NULL whenever an operand
   * is.
   */
  private static final Set<String> STRICT = Set.of("+", "-", "*", "/", "like", "date_part");

  private NullRejection() {}

  /** Whether one of the conditions cannot be TRUE when all of {@code nulls} are NULL. */
  static boolean rejects(List<Conjunct> conditions, ImmutableBitSet nulls) {
    return conditions.stream()
        .anyMatch(c -> c.columns().intersects(nulls) && isNotTrue(c.expr(), nulls));
  }

  private static boolean isNotTrue(Expr expr, ImmutableBitSet nulls) {
    List<Expr> operands = expr.operands();
    if (expr instanceof Expr.And || Filters.isCall(expr, Op.IS_TRUE)) {
      return operands.stream().anyMatch(operand -> isNotTrue(operand, nulls));
    } else if (expr instanceof Expr.Or) {
      return operands.stream().allMatch(operand -> isNotTrue(operand, nulls));
    }
    return isNull(Filters.isCall(expr, Op.IS_NOT_NULL) ? operands.get(0) : expr, nulls);
  }

  private static boolean isNull(Expr expr, ImmutableBitSet nulls) {
    if (expr instanceof Expr.Column column) {
      return nulls.get(column.index());
    }
    return isStrict(expr) && expr.operands().stream().anyMatch(operand -> isNull(operand, nulls));
  }

  private static boolean isStrict(Expr expr) {
    if (expr instanceof Expr.Call call) {
      return call.function() instanceof Op op
          ? op == Op.NOT || !Filters.isTwoValued(call)
          : STRICT.contains(call.function().sqlName())
              || DatePart.find(call.function().sqlName()) != null;
    }
    return expr instanceof Expr.Cast || expr instanceof Expr.InList;
  }
}
