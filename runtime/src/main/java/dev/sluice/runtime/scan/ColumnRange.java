package dev.sluice.runtime.scan;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.table.ValueRange;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Values;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Bounds that a column's word must lie in for a row to pass; a NULL never does. If {@code min >
 * max}, no row passes.
 *
 * @param exact whether every row in the bounds passes, so that nothing else need be evaluated
 */
record ColumnRange(int column, long min, long max, boolean exact) {
  /** The bounds that a condition with its parameters bound implies, if it implies any. */
  static @Nullable ColumnRange of(Expr condition, Heap heap) {
    if (condition instanceof Expr.InList list && isPlainColumn(list.operand())) {
      long[] words = list.items().stream().mapToLong(item -> word(item, heap)).sorted().toArray();
      int column = ((Expr.Column) list.operand()).index();
      return words.length == 0
          ? null
          : new ColumnRange(column, words[0], words[words.length - 1], words.length == 1);
    }
    if (condition instanceof Expr.Or or) {
      return hull(or.operands(), heap);
    }
    if (condition instanceof Expr.And and) {
      return overlap(and.operands(), heap);
    }
    return condition instanceof Expr.Call call && call.function() instanceof Op op
        ? ofCall(op, call.operands(), heap)
        : null;
  }

  /** Whether no value with these bounds can pass. */
  boolean excludes(@Nullable ValueRange values) {
    return min > max
        || (values != null && Math.max(min, values.min()) > Math.min(max, values.max()));
  }

  ColumnRange intersect(ColumnRange other) {
    return new ColumnRange(
        column, Math.max(min, other.min), Math.min(max, other.max), exact && other.exact);
  }

  private static @Nullable ColumnRange ofCall(Op op, List<Expr> operands, Heap heap) {
    if (op == Op.IS_NOT_NULL && isPlainColumn(operands.get(0))) {
      int column = ((Expr.Column) operands.get(0)).index();
      return new ColumnRange(column, Long.MIN_VALUE, Long.MAX_VALUE, true);
    }
    if (!op.isComparison() || !operands.get(0).type().equals(operands.get(1).type())) {
      return null;
    }
    return operands.get(0) instanceof Expr.Constant
        ? ofComparison(op.mirrored(), operands.get(1), operands.get(0), heap)
        : ofComparison(op, operands.get(0), operands.get(1), heap);
  }

  private static @Nullable ColumnRange ofComparison(Op op, Expr left, Expr right, Heap heap) {
    if (!isPlainColumn(left) || !(right instanceof Expr.Constant constant)) {
      return null;
    }
    int column = ((Expr.Column) left).index();
    ColumnRange none = new ColumnRange(column, Long.MAX_VALUE, Long.MIN_VALUE, true);
    if (constant.value() == null) {
      return none;
    }
    long word = word(constant, heap);
    return switch (op) {
      case EQUAL -> new ColumnRange(column, word, word, true);
      case LESS_OR_EQUAL -> new ColumnRange(column, Long.MIN_VALUE, word, true);
      case GREATER_OR_EQUAL -> new ColumnRange(column, word, Long.MAX_VALUE, true);
      case LESS ->
          word == Long.MIN_VALUE ? none : new ColumnRange(column, Long.MIN_VALUE, word - 1, true);
      case GREATER ->
          word == Long.MAX_VALUE ? none : new ColumnRange(column, word + 1, Long.MAX_VALUE, true);
      default -> null;
    };
  }

  /** The bounds around alternatives that all restrict the same column. */
  private static @Nullable ColumnRange hull(List<Expr> alternatives, Heap heap) {
    ColumnRange hull = null;
    for (Expr alternative : alternatives) {
      ColumnRange range = of(alternative, heap);
      if (range == null || (hull != null && hull.column != range.column)) {
        return null;
      }
      long min = hull == null ? range.min : Math.min(hull.min, range.min);
      long max = hull == null ? range.max : Math.max(hull.max, range.max);
      hull = new ColumnRange(range.column, min, max, false);
    }
    return hull;
  }

  /** What conjuncts say of the first column that any of them restricts. */
  private static @Nullable ColumnRange overlap(List<Expr> conjuncts, Heap heap) {
    return conjuncts.stream()
        .map(conjunct -> of(conjunct, heap))
        .filter(Objects::nonNull)
        .map(range -> new ColumnRange(range.column, range.min, range.max, false))
        .reduce((a, b) -> a.column == b.column ? a.intersect(b) : a)
        .orElse(null);
  }

  private static boolean isPlainColumn(Expr expr) {
    return expr instanceof Expr.Column && expr.type().isPlain();
  }

  private static long word(Expr.Constant constant, Heap heap) {
    return Values.word(constant.type(), Objects.requireNonNull(constant.value()), heap);
  }
}
