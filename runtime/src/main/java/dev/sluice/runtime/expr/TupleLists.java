package dev.sluice.runtime.expr;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.expr.kernel.Failure;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Turns a long {@code a = 1 AND b = 2 OR a = 3 AND b = 4 OR ...}, as an IN list of rows is spelt,
 * into {@code a IN (1, 3) AND b IN (2, 4) AND (a, b) IN (...)}. The last is one look-up. The lists
 * before it change no answer, but can go to the scans of their tables.
 */
final class TupleLists {
  /** Fewer are as quick one by one, and say more to the planner. */
  private static final int LEAST_TUPLES = 12;

  /** What the terms of one list compare with values, and whether they also compare with NULL. */
  private record Shape(List<Expr> operands, boolean hasUnknown) {}

  private record Term(int place, List<Expr.Constant> tuple) {}

  private TupleLists() {}

  /**
   * The operands of an OR or, if {@code negated}, of an AND of the opposite terms. A list takes the
   * place of its first term.
   */
  static List<Expr> merge(List<Expr> operands, boolean negated) {
    if (operands.size() < LEAST_TUPLES) {
      return operands;
    }
    Map<Shape, List<Term>> lists = new HashMap<>();
    for (int place = 0; place < operands.size(); place++) {
      CancelPoint.checkAt(place);
      Expr term = operands.get(place);
      boolean isRow = negated ? term instanceof Expr.Or : term instanceof Expr.And;
      List<ConstantTest> tests = isRow ? ConstantTest.allOf(term.operands()) : null;
      if (tests != null
          && tests.stream().allMatch(test -> test.op() == (negated ? Op.NOT_EQUAL : Op.EQUAL))) {
        List<ConstantTest> known = tests.stream().filter(test -> !test.isUnknown()).toList();
        Shape shape =
            new Shape(
                known.stream().map(ConstantTest::operand).toList(), known.size() < tests.size());
        lists
            .computeIfAbsent(shape, key -> new ArrayList<>())
            .add(new Term(place, known.stream().map(ConstantTest::constant).toList()));
      }
    }
    List<@Nullable Expr> merged = new ArrayList<>(operands);
    lists.forEach(
        (shape, terms) -> {
          if (terms.size() >= LEAST_TUPLES
              && !shape.operands.isEmpty()
              && passesNoGuard(shape, terms)) {
            Expr list = list(shape, terms.stream().map(Term::tuple).toList());
            terms.forEach(term -> merged.set(term.place, null));
            merged.set(terms.get(0).place, negated ? Exprs.test(Op.NOT, list) : list);
          }
        });
    return merged.stream().filter(Objects::nonNull).toList();
  }

  /** Another operand between the terms may keep rows from what can fail in the later ones. */
  private static boolean passesNoGuard(Shape shape, List<Term> terms) {
    return terms.get(terms.size() - 1).place - terms.get(0).place < terms.size()
        || shape.operands.stream()
            .skip(1)
            .noneMatch(operand -> Exprs.failure(operand) == Failure.ERROR);
  }

  private static Expr list(Shape shape, List<List<Expr.Constant>> tuples) {
    List<Expr> operands = shape.operands;
    List<Expr> tests = new ArrayList<>();
    for (int c = 0; c < operands.size(); c++) {
      int column = c;
      tests.add(
          new Expr.InList(
              operands.get(c),
              tuples.stream().map(tuple -> tuple.get(column)).distinct().toList()));
      // What can fail sees only the rows that agree with a tuple up to there.
      if (c > 0 && (c + 1 == operands.size() || Exprs.canFail(operands.get(c + 1)))) {
        List<List<Expr.Constant>> starts =
            tuples.stream().map(tuple -> List.copyOf(tuple.subList(0, column + 1))).toList();
        tests.add(
            new Expr.Call(
                new TupleIn(starts), List.copyOf(operands.subList(0, c + 1)), Type.BOOLEAN));
      }
    }
    if (shape.hasUnknown) {
      tests.add(new Expr.Constant(null, Type.BOOLEAN));
    }
    return Exprs.and(tests);
  }
}
