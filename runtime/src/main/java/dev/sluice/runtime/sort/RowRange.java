package dev.sluice.runtime.sort;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.ExprCompiler;
import dev.sluice.runtime.operator.OperatorContext;
import org.jspecify.annotations.Nullable;

/** The positions that OFFSET and LIMIT keep: from {@code from} up to {@code to}, counted from 0. */
public record RowRange(long from, long to) {
  public static final RowRange ALL = new RowRange(0, Long.MAX_VALUE);

  /** Evaluates the two clauses. NULL is as good as none. */
  public static RowRange of(@Nullable Expr offset, @Nullable Expr count, OperatorContext context) {
    long from = evaluate("OFFSET", offset, 0, context);
    long rows = evaluate("LIMIT", count, Long.MAX_VALUE, context);
    return new RowRange(from, from + Math.min(rows, Long.MAX_VALUE - from));
  }

  private static long evaluate(
      String clause, @Nullable Expr expr, long absent, OperatorContext context) {
    Object value = expr == null ? null : ExprCompiler.valueOf(expr, context.parameters());
    long number = value == null ? absent : ((Number) value).longValue();
    if (number < 0) {
      throw new SluiceException(
          ErrorCode.INVALID_ARGUMENT,
          "%s must not be negative, but is %d".formatted(clause, number));
    }
    return number;
  }
}
