package dev.sluice.runtime.expr;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.expr.kernel.WordRange;
import dev.sluice.runtime.vector.Text;
import dev.sluice.runtime.vector.Type;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Replaces comparisons with constants by the tests that have kernels made for them. */
final class Specializer {
  private Specializer() {}

  /** The expression must be as the {@link Simplifier} leaves it. A {@link Switch} stays so. */
  static Expr specialize(Expr expr) {
    CancelPoint.check();
    if (Switch.of(expr) != null) {
      return expr;
    }
    List<Expr> operands = new ArrayList<>();
    for (Expr operand : expr.operands()) {
      operands.add(specialize(operand));
    }
    return specializeNode(expr.withOperands(operands));
  }

  private static Expr specializeNode(Expr node) {
    if (node instanceof Expr.And) {
      return Exprs.and(intersectRanges(node.operands()));
    }
    if (node instanceof Expr.Call call
        && call.function() instanceof Op op
        && op.isComparison()
        && call.operands().get(1) instanceof Expr.Constant constant
        && constant.type().equals(call.operands().get(0).type())) {
      return comparison(call, op, constant);
    }
    return node;
  }

  private static Expr comparison(Expr.Call call, Op op, Expr.Constant constant) {
    Expr operand = call.operands().get(0);
    Type type = constant.type();
    Object value = constant.value();
    boolean textEquality = type.isText() && (op == Op.EQUAL || op == Op.NOT_EQUAL);
    if (value == null || !(type.isPlain() || textEquality)) {
      return call;
    }
    if (type.isPlain() || byteLength(value) <= Text.MAX_INLINE) {
      return Exprs.call(range(op, Constants.word(type, value)), Type.BOOLEAN, operand);
    }
    Expr list = new Expr.InList(operand, List.of(constant));
    return op == Op.EQUAL ? list : Exprs.test(Op.NOT, list);
  }

  private static int byteLength(Object text) {
    return (text instanceof String s ? s.getBytes(StandardCharsets.UTF_8) : (byte[]) text).length;
  }

  private static WordRange range(Op op, long word) {
    long min = Long.MIN_VALUE;
    long max = Long.MAX_VALUE;
    return switch (op) {
      case LESS -> word == min ? WordRange.EMPTY : new WordRange(min, word - 1, false);
      case LESS_OR_EQUAL -> new WordRange(min, word, false);
      case GREATER -> word == max ? WordRange.EMPTY : new WordRange(word + 1, max, false);
      case GREATER_OR_EQUAL -> new WordRange(word, max, false);
      default -> new WordRange(word, word, op == Op.NOT_EQUAL);
    };
  }

  /** Makes one test of {@code x >= 1} and {@code x <= 5}, in the place of the first. */
  private static List<Expr> intersectRanges(List<Expr> conjuncts) {
    List<Expr> merged = new ArrayList<>();
    Map<List<Expr>, Integer> places = new HashMap<>();
    for (Expr conjunct : conjuncts) {
      WordRange range = plainRange(conjunct);
      Integer place = range == null ? null : places.putIfAbsent(conjunct.operands(), merged.size());
      WordRange earlier = place == null ? null : plainRange(merged.get(place));
      if (range != null && place != null && earlier != null) {
        merged.set(
            place, new Expr.Call(earlier.intersect(range), conjunct.operands(), Type.BOOLEAN));
      } else {
        merged.add(conjunct);
      }
    }
    return merged;
  }

  private static @Nullable WordRange plainRange(Expr test) {
    return test instanceof Expr.Call call
            && call.function() instanceof WordRange range
            && !range.negated()
            && Exprs.isDeterministic(test)
        ? range
        : null;
  }
}
