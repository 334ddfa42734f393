package dev.sluice.runtime.sort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.runtime.Plans;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.model.Conditions;
import dev.sluice.runtime.model.Rows;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.SortKey;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compares sorts and top-Ns with a naive model. */
class SortingTest {
  private static final String ALL = "dev.sluice.runtime.model.Conditions#all";
  private static final List<Type> TYPES =
      List.of(Type.INTEGER, Type.VARCHAR, Type.DOUBLE, Rows.WIDE, Type.BIGINT);

  @ParameterizedTest
  @MethodSource(ALL)
  void randomOrderingsAndRanges(Conditions conditions) {
    Random random = new Random(conditions.workers());
    long[] counts = {Long.MAX_VALUE, Long.MAX_VALUE, 1, 10, 700, 5000};
    for (int round = 0; round < 12; round++) {
      int[] distinct = random.ints(TYPES.size(), 1, 14).map(bits -> 1 << bits).toArray();
      List<List<Object>> rows = Rows.random(round, round % 4 == 3 ? 50 : 4500, TYPES, distinct);
      List<SortKey> keys = new ArrayList<>();
      for (int key = 0; key <= round % 3; key++) {
        keys.add(
            new SortKey((round + key) % TYPES.size(), random.nextBoolean(), random.nextBoolean()));
      }
      long offset = round < 6 ? 0 : random.nextInt(1 << round);
      check(conditions, rows, keys, offset, counts[round % counts.length]);
    }
  }

  @Test
  void farMoreRowsThanMemoryWithOneHotKey() {
    List<List<Object>> rows = Rows.random(1, 30_000, TYPES, 1, 50_000, 1, 9, 1);
    check(Conditions.TIGHT, rows, List.of(new SortKey(0, false, false)), 0, Long.MAX_VALUE);
    check(Conditions.TIGHT, rows, List.of(new SortKey(1, true, false)), 25_000, 20);
  }

  @Test
  void everyRowBeatsTheBound() {
    List<List<Object>> rows = Rows.random(2, 10_000, TYPES, 5000, 9, 9, 9, 9);
    rows.sort(Rows.order(List.of(new SortKey(0, false, true))));
    check(Conditions.ROOMY, rows, List.of(new SortKey(0, true, false)), 0, 30);
  }

  @Test
  void longTextsThatDifferAtTheEnd() {
    List<List<Object>> rows = Rows.random(3, 60, TYPES, 1, 50, 1, 1, 1);
    rows.forEach(row -> row.set(1, "x".repeat(40_000) + row.get(1)));
    Conditions conditions = new Conditions(2, 1, 6 << 20);
    check(conditions, rows, List.of(new SortKey(1, false, false)), 0, Long.MAX_VALUE);
  }

  @Test
  void emptyResults() {
    List<SortKey> keys = List.of(new SortKey(0, false, false));
    List<List<Object>> rows = Rows.random(4, 10, TYPES, 9, 9, 9, 9, 9);
    check(Conditions.ROOMY, List.of(), keys, 0, 5);
    check(Conditions.ROOMY, rows, keys, 0, 0);
    check(Conditions.ROOMY, rows, keys, 10, 5);
    assertThatThrownBy(() -> check(Conditions.ROOMY, rows, keys, 0, -1))
        .hasMessage("LIMIT must not be negative, but is -1");
  }

  private static void check(
      Conditions conditions, List<List<Object>> rows, List<SortKey> keys, long offset, long count) {
    Expr skip = new Expr.Constant(offset, Type.BIGINT);
    Expr take = new Expr.Constant(count, Type.BIGINT);
    List<List<Object>> actual =
        conditions.run(TYPES, rows, scan -> new PlanNode.Sort(Plans.id(), scan, keys, skip, take));
    List<List<Object>> expected =
        rows.stream().sorted(Rows.order(keys)).skip(offset).limit(count).toList();
    // Rows that tie may come in any order, so only the keys must match by position.
    List<Integer> columns = keys.stream().map(SortKey::column).toList();
    assertThat(actual.stream().map(row -> Rows.key(row, columns)).toList())
        .as("ordered by %s", keys)
        .isEqualTo(expected.stream().map(row -> Rows.key(row, columns)).toList());
    Map<List<Object>, Integer> unused = new HashMap<>();
    rows.forEach(row -> unused.merge(row, 1, Integer::sum));
    assertThat(actual.stream().filter(row -> unused.merge(row, -1, Integer::sum) < 0))
        .as("rows that the input does not have that often")
        .isEmpty();
  }
}
