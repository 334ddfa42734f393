package dev.sluice.runtime.expr;

import dev.sluice.runtime.error.CancelPoint;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A long run of a CASE's branches that all compare the same keys with constants, so that a row's
 * branch can be looked up: several keys for equality, or one key with ranges too.
 *
 * @param first the first branch of the run
 * @param end the branch after its last
 * @param labels in the order of their branches
 */
record Switch(List<Expr> keys, int first, int end, List<Label> labels) {
  /** Tests that lead to a branch if all are TRUE. An IN list or an OR gives a branch several. */
  record Label(List<ConstantTest> tests, int branch) {}

  /** Fewer branches are as quick one by one. */
  private static final int LEAST_BRANCHES = 16;

  private static final double LOOKUP_NANOS = 20;

  /** The first run, in a simplified expression, that is a good part of all branches. */
  static @Nullable Switch of(Expr expr) {
    int branches = expr instanceof Expr.Case ? expr.operands().size() / 2 : 0;
    int least = Math.max(LEAST_BRANCHES, branches / 16);
    for (int first = 0; branches - first >= least; ) {
      Switch run = runFrom(expr.operands(), first);
      if (run.end - first >= least && !run.labels.isEmpty()) {
        return run;
      }
      first = Math.max(first + 1, run.end);
    }
    return null;
  }

  /** The CASE without the branches before one. */
  static Expr from(Expr choice, int branch) {
    List<Expr> rest = choice.operands().subList(2 * branch, choice.operands().size());
    return rest.size() == 1 ? rest.get(0) : choice.withOperands(rest);
  }

  /** Rough nanoseconds a row for the whole CASE. */
  double cost(Expr choice) {
    List<Expr> operands = choice.operands();
    double dearest = Exprs.cost(from(choice, end));
    for (int branch = first; branch < end; branch++) {
      dearest = Math.max(dearest, Exprs.cost(operands.get(2 * branch + 1)));
    }
    return LOOKUP_NANOS
        + dearest
        + Stream.concat(keys.stream(), operands.subList(0, 2 * first).stream())
            .mapToDouble(Exprs::cost)
            .sum();
  }

  /** Whether each label gives every key one value. */
  boolean isExact() {
    return labels.stream().allMatch(label -> isExact(label.tests, keys));
  }

  private static boolean isExact(List<ConstantTest> tests, List<Expr> keys) {
    return tests.size() == keys.size() && tests.stream().allMatch(test -> test.op() == Op.EQUAL);
  }

  private static Switch runFrom(List<Expr> operands, int first) {
    List<Label> labels = new ArrayList<>();
    List<Expr> keys = List.of();
    int end = first;
    for (; 2 * end + 1 < operands.size(); end++) {
      CancelPoint.checkAt(end);
      List<List<ConstantTest>> ways = new ArrayList<>();
      if (!addWays(operands.get(2 * end), ways)) {
        break;
      }
      List<Expr> compared = keys.isEmpty() && !ways.isEmpty() ? keysOf(ways.get(0)) : keys;
      // Every key is computed for every row, so only the first may fail.
      if (!ways.stream().allMatch(way -> fits(way, compared))
          || (keys.isEmpty() && compared.stream().skip(1).anyMatch(Exprs::canFail))) {
        break;
      }
      keys = compared;
      for (List<ConstantTest> way : ways) {
        labels.add(new Label(way, end));
      }
    }
    return new Switch(keys, first, end, labels);
  }

  private static boolean fits(List<ConstantTest> way, List<Expr> keys) {
    return keysOf(way).equals(keys)
        && (isExact(way, keys)
            || (keys.size() == 1 && way.stream().noneMatch(test -> test.op() == Op.NOT_EQUAL)));
  }

  private static List<Expr> keysOf(List<ConstantTest> tests) {
    return tests.stream().map(ConstantTest::operand).distinct().toList();
  }

  /** Adds the ways in which a condition can be TRUE; false if it is more than such tests. */
  private static boolean addWays(Expr condition, List<List<ConstantTest>> ways) {
    if (condition instanceof Expr.Or) {
      return condition.operands().stream().allMatch(operand -> addWays(operand, ways));
    }
    if (condition instanceof Expr.InList list) {
      list.items()
          .forEach(item -> ways.add(List.of(new ConstantTest(list.operand(), Op.EQUAL, item))));
      return Exprs.isDeterministic(list);
    }
    List<ConstantTest> tests =
        ConstantTest.allOf(
            condition instanceof Expr.And ? condition.operands() : List.of(condition));
    if (tests != null && tests.stream().noneMatch(ConstantTest::isUnknown)) {
      ways.add(tests);
    }
    return tests != null;
  }
}
