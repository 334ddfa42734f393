package dev.sluice.runtime.aggregate;

import static dev.sluice.runtime.model.NaiveAggregate.call;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.runtime.Plans;
import dev.sluice.runtime.model.Conditions;
import dev.sluice.runtime.model.NaiveAggregate;
import dev.sluice.runtime.model.Rows;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.plan.AggregateCall.Kind;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.SortKey;
import dev.sluice.runtime.vector.Hashing;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compares aggregation with a naive model, on keys that take each way of finding a group. */
class AggregationTest {
  private static final String ALL = "dev.sluice.runtime.model.Conditions#all";
  private static final List<Type> TYPES =
      List.of(
          Type.INTEGER,
          Type.VARCHAR,
          Type.DOUBLE,
          Rows.WIDE,
          Rows.MONEY,
          Type.BOOLEAN,
          Type.BIGINT);
  private static final List<AggregateCall> FEW_CALLS =
      List.of(call(Kind.COUNT, Type.BIGINT), call(Kind.MAX, Type.VARCHAR, 1));
  private static final List<AggregateCall> CALLS =
      List.of(
          call(Kind.COUNT, Type.BIGINT),
          call(Kind.COUNT, Type.BIGINT, 1),
          call(Kind.COUNT, Type.BIGINT, 0, 1),
          filtered(call(Kind.COUNT, Type.BIGINT)),
          call(Kind.SUM, Type.BIGINT, 0),
          filtered(call(Kind.SUM_OR_ZERO, Type.BIGINT, 0)),
          call(Kind.SUM, Type.DOUBLE, 2),
          call(Kind.SUM, Rows.WIDE, 3),
          call(Kind.SUM, Type.decimal(38, 0), 6),
          call(Kind.AVG, Type.DOUBLE, 0),
          call(Kind.AVG, Type.BIGINT, 0),
          call(Kind.AVG, Type.decimal(38, 6), 3),
          call(Kind.AVG, Type.decimal(16, 3), 4),
          call(Kind.MIN, Type.VARCHAR, 1),
          call(Kind.MIN, Type.DOUBLE, 2),
          call(Kind.MAX, Type.DOUBLE, 2),
          filtered(call(Kind.MAX, Rows.WIDE, 3)),
          call(Kind.MIN, Type.BOOLEAN, 5),
          call(Kind.MAX, Type.BIGINT, 6),
          call(Kind.BIT_AND, Type.INTEGER, 0),
          call(Kind.BIT_OR, Type.INTEGER, 0),
          call(Kind.BIT_XOR, Type.INTEGER, 0),
          call(Kind.STDDEV_POP, Type.DOUBLE, 4),
          filtered(call(Kind.COVAR_SAMP, Type.DOUBLE, 0, 4)));

  @ParameterizedTest
  @MethodSource(ALL)
  void everyFunctionOverEveryKindOfKey(Conditions conditions) {
    List<List<Object>> rows = Rows.random(1, 500, TYPES, 40, 30, 20, 25, 1000, 2, 50);
    for (int key = 0; key < TYPES.size(); key++) {
      check(conditions, rows, List.of(key), CALLS);
    }
    check(conditions, rows, List.of(), CALLS);
    check(conditions, rows, List.of(0, 5), CALLS);
    check(conditions, rows, List.of(1, 2, 3), List.of());
  }

  @ParameterizedTest
  @MethodSource(ALL)
  void holisticFunctionsBesideOthers(Conditions conditions) {
    List<List<Object>> rows = Rows.random(2, 2500, TYPES, 40, 30, 20, 25, 1000, 2, 50);
    List<AggregateCall> calls =
        List.of(
            call(Kind.PERCENTILE_CONT, Type.DOUBLE, 4),
            call(Kind.PERCENTILE_DISC, Rows.MONEY, 4),
            filtered(call(Kind.MODE, Type.VARCHAR, 1)),
            new AggregateCall(
                Kind.STRING_AGG,
                List.of(1),
                -1,
                List.of(new SortKey(0, true, false), new SortKey(1, false, false)),
                Type.VARCHAR),
            filtered(call(Kind.COUNT, Type.BIGINT)),
            call(Kind.SUM, Rows.WIDE, 3));
    check(conditions, rows, List.of(), calls);
    check(conditions, rows, List.of(2, 3), calls);
    check(conditions, List.of(), List.of(), calls);
  }

  @Test
  void noInputGivesOneRowOnlyWithoutKeys() {
    check(Conditions.ROOMY, List.of(), List.of(), CALLS);
    check(Conditions.ROOMY, List.of(), List.of(0), CALLS);
  }

  @Test
  void manyGroupsArePartitionedAndSpilled() {
    List<List<Object>> rows = Rows.random(3, 80_000, TYPES, 1 << 30, 40_000, 1, 1, 1, 1, 1);
    check(new Conditions(1, 1024, 1L << 30), rows, List.of(0), FEW_CALLS);
    check(Conditions.ROOMY, rows, List.of(1), FEW_CALLS);
    check(Conditions.TIGHT, rows, List.of(0, 1), FEW_CALLS);
  }

  @ParameterizedTest
  @MethodSource(ALL)
  void sortedKeysOutgrowEveryRange(Conditions conditions) {
    List<List<Object>> rows = Rows.random(4, 6000, TYPES, 1500, 100, 1, 1, 1, 1, 1500);
    for (int key : new int[] {0, 6}) {
      rows.sort(Rows.order(List.of(new SortKey(key, key == 0, false))));
      check(conditions, rows, List.of(key), FEW_CALLS);
    }
  }

  @Test
  void groupsOutliveEachChangeOfIndex() {
    List<List<Object>> rows = Rows.random(5, 600, TYPES, 1, 1, 1, 1, 1, 1, 1);
    Long[] keys = {null, 0L, -9L, 70L, 5000L, 1L << 25, 1L << 40, Long.MIN_VALUE};
    for (int first = 0; first < keys.length; first++) {
      Random random = new Random(first);
      for (int row = 0; row < rows.size(); row++) {
        rows.get(row).set(6, keys[(first + random.nextInt(1 + row / 70)) % keys.length]);
      }
      check(new Conditions(1, 7, 1L << 30), rows, List.of(6, 5), FEW_CALLS);
    }
  }

  @Test
  void keysWithEqualHashesStayApart() {
    // Two columns hash as mix(mix(a) + b), so b can be chosen to make every hash the same.
    List<List<Object>> rows = new ArrayList<>();
    for (long row = 0; row < 3000; row++) {
      rows.add(List.of(row % 50, -Hashing.mix(row % 50)));
    }
    List<List<Object>> groups =
        Conditions.TIGHT.run(
            List.of(Type.BIGINT, Type.BIGINT),
            rows,
            scan -> new PlanNode.Aggregate(Plans.id(), scan, List.of(0, 1), CALLS.subList(0, 1)));
    assertThat(groups).hasSize(50).allMatch(group -> group.get(2).equals(60L));
  }

  private static AggregateCall filtered(AggregateCall call) {
    return new AggregateCall(call.kind(), call.arguments(), 5, call.order(), call.type());
  }

  private static void check(
      Conditions conditions,
      List<List<Object>> rows,
      List<Integer> keys,
      List<AggregateCall> calls) {
    Map<List<Object>, List<List<Object>>> groups =
        new HashMap<>(keys.isEmpty() ? Map.of(List.of(), rows) : Rows.group(rows, keys));
    List<Integer> keysInOutput = IntStream.range(0, keys.size()).boxed().toList();
    for (List<Object> row :
        conditions.run(
            TYPES, rows, scan -> new PlanNode.Aggregate(Plans.id(), scan, keys, calls))) {
      List<List<Object>> group = groups.remove(Rows.key(row, keysInOutput));
      assertThat(group != null).as("%s is a group, and comes once", row).isTrue();
      for (int c = 0; c < calls.size(); c++) {
        Object expected = NaiveAggregate.evaluate(calls.get(c), group);
        if (!Rows.agree(expected, row.get(keys.size() + c))) {
          assertThat(row.get(keys.size() + c))
              .as("%s in %s", calls.get(c), row)
              .isEqualTo(expected);
        }
      }
    }
    assertThat(groups).as("missing groups").isEmpty();
  }
}
