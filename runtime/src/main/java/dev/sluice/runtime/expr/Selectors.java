package dev.sluice.runtime.expr;

import dev.sluice.runtime.expr.kernel.Bits;
import dev.sluice.runtime.expr.kernel.WordRange;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Vector;
import org.jspecify.annotations.Nullable;

/**
 * Compiles conditions. The common tests of plain columns read them in place; any other is evaluated
 * to a column first. No loop branches on a row's outcome: each row is written to the next place in
 * the list, and the count grows by one or by zero.
 */
final class Selectors {
  /** Up to this many nanoseconds a row, computing a dropped row is as cheap as gathering one. */
  private static final double CHEAP = 3;

  private Selectors() {}

  static Selector of(Workspace workspace, Expr condition) {
    if (condition instanceof Expr.And) {
      return new AllOf(condition.operands(), operand -> of(workspace, operand));
    }
    if (condition instanceof Expr.Or) {
      return new AnyOf(condition.operands().stream().map(each -> of(workspace, each)).toList());
    }
    Selector inPlace = condition instanceof Expr.Call call ? inPlace(call) : null;
    return inPlace != null ? inPlace : computed(workspace, condition);
  }

  private static @Nullable Selector inPlace(Expr.Call call) {
    if (call.operands().isEmpty() || !(call.operands().get(0) instanceof Expr.Column left)) {
      return null;
    }
    if (call.function() instanceof WordRange range) {
      return (input, rows, count) -> inRange(range, input, left.index(), rows, count);
    }
    if (call.function() == Op.IS_NOT_NULL) {
      return (input, rows, count) -> dropNulls(input.column(left.index()), rows, count);
    }
    if (call.function() instanceof Op op
        && op.isComparison()
        && call.operands().get(1) instanceof Expr.Column right
        && left.type().isPlain()
        && right.type().isPlain()
        && left.type().scale() == right.type().scale()) {
      return (input, rows, count) ->
          compare(op, input.column(left.index()), input.column(right.index()), rows, count);
    }
    return null;
  }

  private static Selector computed(Workspace workspace, Expr condition) {
    SubsetEvaluator evaluator = new SubsetEvaluator(workspace, condition);
    boolean harmless = !Exprs.canFail(condition) && Exprs.cost(condition) <= CHEAP;
    WordRange isTrue = new WordRange(1, 1, false);
    return (input, rows, count) -> {
      if (count == 0) {
        return 0;
      }
      if (count == input.rows()) {
        return keepTrue(evaluator.evaluateAll(input).values(), rows, count);
      }
      return harmless && count > input.rows() * 3 / 4
          ? isTrue.select(evaluator.evaluateAll(input).values(), rows, count)
          : keepTrue(evaluator.evaluate(input, rows, count).values(), rows, count);
    };
  }

  /** Keeps the listed rows whose outcome, found at their place in the list, is TRUE. */
  private static int keepTrue(long outcomes, int[] rows, int count) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
      rows[kept] = rows[i];
      kept += (int) Memory.getWord(outcomes, i);
    }
    return kept;
  }

  private static int inRange(WordRange range, Batch input, int index, int[] rows, int count) {
    Vector column = input.column(index);
    int kept =
        count == input.rows()
            ? range.selectFromAll(column.values(), rows, count)
            : range.select(column.values(), rows, count);
    return range.contains(0) ? dropNulls(column, rows, kept) : kept;
  }

  private static int compare(Op op, Vector left, Vector right, int[] rows, int count) {
    long a = left.values();
    long b = right.values();
    int kept =
        switch (op) {
          case LESS -> keepLess(a, b, 0, rows, count);
          case GREATER_OR_EQUAL -> keepLess(a, b, 1, rows, count);
          case GREATER -> keepLess(b, a, 0, rows, count);
          case LESS_OR_EQUAL -> keepLess(b, a, 1, rows, count);
          default -> keepUnequal(a, b, op == Op.EQUAL ? 1 : 0, rows, count);
        };
    return dropNulls(right, rows, dropNulls(left, rows, kept));
  }

  private static int keepLess(long a, long b, int negation, int[] rows, int count) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int row = rows[i];
      rows[kept] = row;
      kept += (int) Bits.less(Memory.getWord(a, row), Memory.getWord(b, row)) ^ negation;
    }
    return kept;
  }

  private static int keepUnequal(long a, long b, int negation, int[] rows, int count) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int row = rows[i];
      rows[kept] = row;
      kept += (int) Bits.notEqual(Memory.getWord(a, row), Memory.getWord(b, row)) ^ negation;
    }
    return kept;
  }

  private static int dropNulls(Vector column, int[] rows, int count) {
    if (!column.mayHaveNulls()) {
      return count;
    }
    long nulls = column.nulls();
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int row = rows[i];
      rows[kept] = row;
      kept += Memory.getByte(nulls + row) ^ 1;
    }
    return kept;
  }
}
