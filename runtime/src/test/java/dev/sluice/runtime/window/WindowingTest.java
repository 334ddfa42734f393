package dev.sluice.runtime.window;

import static dev.sluice.runtime.model.NaiveAggregate.call;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.runtime.Plans;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.model.Conditions;
import dev.sluice.runtime.model.Rows;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.plan.AggregateCall.Kind;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.SortKey;
import dev.sluice.runtime.plan.WindowCall;
import dev.sluice.runtime.plan.WindowFrame;
import dev.sluice.runtime.plan.WindowFrame.Bound;
import dev.sluice.runtime.plan.WindowFrame.Exclusion;
import dev.sluice.runtime.plan.WindowFrame.Side;
import dev.sluice.runtime.plan.WindowFrame.Unit;
import dev.sluice.runtime.vector.Type;
import java.time.Period;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compares window functions over random frames with a naive model. */
class WindowingTest {
  private static final int PARTITION = 0;
  private static final int NUMBER = 1;
  private static final int TEXT = 5;
  private static final int SHIFT = 6;
  private static final int COUNT = 7;
  private static final int ID = 8;
  private static final List<Type> TYPES =
      List.of(
          Type.VARCHAR,
          Type.INTEGER,
          Type.DOUBLE,
          Rows.WIDE,
          Type.DATE,
          Type.VARCHAR,
          Type.INTEGER,
          Type.INTEGER,
          Type.INTEGER);

  static Stream<Conditions> conditions() {
    // With little memory pages are short, so that frames span many.
    return Stream.of(
        Conditions.ROOMY, new Conditions(8, 1, 6 << 20), new Conditions(4, 100, 2 << 20));
  }

  @ParameterizedTest
  @MethodSource("conditions")
  void randomFrames(Conditions conditions) {
    Random random = new Random(conditions.workers());
    for (int round = 0; round < 12; round++) {
      int orderColumn = 1 + round % 4;
      List<SortKey> order = new ArrayList<>();
      order.add(new SortKey(orderColumn, random.nextBoolean(), random.nextBoolean()));
      Unit unit = round % 3 == 0 ? Unit.ROWS : Unit.RANGE;
      if (unit == Unit.ROWS) {
        order.add(new SortKey(ID, false, false));
      }
      boolean months = unit == Unit.RANGE && TYPES.get(orderColumn).equals(Type.DATE);
      WindowFrame frame =
          new WindowFrame(
              unit,
              bound(random, months),
              bound(random, months),
              Exclusion.values()[round / 3 % 2 == 0 ? 0 : random.nextInt(4)]);
      List<Integer> partition = random.nextInt(3) == 0 ? List.of() : List.of(PARTITION);
      List<List<Object>> rows =
          rows(round, conditions.equals(Conditions.ROOMY) ? 2200 : 500, 1 << random.nextInt(7));
      check(conditions, rows, partition, order, calls(frame, unit == Unit.ROWS));
    }
  }

  @Test
  void functionsThatReadEveryValueOfAFrame() {
    Bound start = new Bound(Side.PRECEDING, new Expr.Constant(150, Type.INTEGER));
    Bound end = Bound.UNBOUNDED;
    for (WindowFrame frame :
        List.of(
            new WindowFrame(Unit.ROWS, start, Bound.CURRENT_ROW, Exclusion.GROUP),
            new WindowFrame(Unit.ROWS, end, end, Exclusion.NO_OTHERS))) {
      List<WindowCall> calls =
          List.of(
              over(call(Kind.MODE, Type.VARCHAR, TEXT), frame),
              over(call(Kind.COUNT_DISTINCT, Type.BIGINT, 2), frame),
              over(call(Kind.STRING_AGG, Type.VARCHAR, TEXT), frame));
      check(
          Conditions.ROOMY,
          rows(5, 1200, 2),
          List.of(PARTITION),
          List.of(new SortKey(ID, true, false)),
          calls);
    }
  }

  @Test
  void withoutAnOrderTheFrameIsThePartition() {
    List<WindowCall> calls = calls(WindowFrame.DEFAULT, false);
    check(Conditions.ROOMY, rows(1, 6000, 3), List.of(PARTITION), List.of(), calls);
    check(Conditions.ROOMY, rows(2, 6000, 3), List.of(), List.of(), calls);
    check(Conditions.ROOMY, List.of(), List.of(), List.of(), calls);
  }

  @Test
  void onePartitionLargerThanMemory() {
    List<WindowCall> calls =
        List.of(
            over(call(Kind.SUM, Type.BIGINT, NUMBER), WindowFrame.DEFAULT),
            function(WindowCall.Kind.DENSE_RANK, Type.BIGINT, WindowFrame.DEFAULT, false));
    List<SortKey> order = List.of(new SortKey(3, true, false));
    check(Conditions.TIGHT, rows(3, 30_000, 1), List.of(), order, calls);
  }

  /** Only a frame's distinct values are held, and each row is read a few times, not once a row. */
  @Test
  void countsDistinctValuesOfFramesLargerThanMemory() {
    Bound start = new Bound(Side.PRECEDING, new Expr.Constant(5000, Type.INTEGER));
    WindowFrame sliding = new WindowFrame(Unit.ROWS, start, Bound.CURRENT_ROW, Exclusion.NO_OTHERS);
    List<SortKey> order = List.of(new SortKey(ID, false, false));
    List<List<Object>> rows = rows(6, 30_000, 1);
    for (WindowFrame frame : List.of(WindowFrame.DEFAULT, sliding)) {
      List<WindowCall> calls =
          List.of(
              over(call(Kind.COUNT_DISTINCT, Type.BIGINT, TEXT), frame),
              over(call(Kind.MODE, Type.INTEGER, NUMBER), frame));
      check(Conditions.TIGHT, rows, List.of(), order, calls);
    }
  }

  @Test
  void aMedianKeepsItsRanksFromPageToPage() {
    Bound start = new Bound(Side.PRECEDING, new Expr.Constant(3000, Type.INTEGER));
    List<WindowCall> calls =
        Stream.of(
                WindowFrame.DEFAULT,
                new WindowFrame(Unit.ROWS, start, Bound.CURRENT_ROW, Exclusion.CURRENT_ROW),
                new WindowFrame(Unit.ROWS, start, Bound.UNBOUNDED, Exclusion.NO_OTHERS))
            .map(frame -> over(call(Kind.PERCENTILE_CONT, Type.DOUBLE, NUMBER), frame))
            .toList();
    check(
        Conditions.ROOMY,
        rows(7, 20_000, 2),
        List.of(PARTITION),
        List.of(new SortKey(ID, false, false)),
        calls);
  }

  @Test
  void aNegativeOffsetIsAnError() {
    Bound start = new Bound(Side.PRECEDING, new Expr.Constant(-1, Type.INTEGER));
    WindowFrame frame = new WindowFrame(Unit.ROWS, start, Bound.CURRENT_ROW, Exclusion.NO_OTHERS);
    assertThatThrownBy(
            () -> check(Conditions.ROOMY, rows(4, 5, 1), List.of(), List.of(), calls(frame, false)))
        .hasMessageContaining("not negative");
  }

  private static List<List<Object>> rows(long seed, int count, int partitions) {
    List<List<Object>> rows =
        Rows.random(seed, count, TYPES, partitions, 300, 300, 300, 300, 40, 9, 1, 1);
    for (int id = 0; id < count; id++) {
      rows.get(id).set(COUNT, 1 + (int) seed % 7);
      rows.get(id).set(ID, id);
    }
    return rows;
  }

  private static Bound bound(Random random, boolean months) {
    Side side = Side.values()[random.nextInt(4)];
    Expr offset =
        months
            ? new Expr.Constant(Period.ofMonths(random.nextInt(3)), Type.INTERVAL_MONTHS)
            : new Expr.Constant(random.nextInt(1 << random.nextInt(10)), Type.INTEGER);
    return new Bound(side, side == Side.PRECEDING || side == Side.FOLLOWING ? offset : null);
  }

  /** Calls whose results are settled: some are so only if no rows are peers. */
  private static List<WindowCall> calls(WindowFrame frame, boolean noPeers) {
    List<WindowCall> calls = new ArrayList<>();
    calls.add(over(call(Kind.COUNT, Type.BIGINT), frame));
    calls.add(over(call(Kind.SUM, Rows.WIDE, 3), frame));
    calls.add(over(call(Kind.MAX, Type.VARCHAR, TEXT), frame));
    calls.add(over(call(Kind.ARG_MIN, Type.VARCHAR, TEXT, ID), frame));
    calls.add(over(call(Kind.VAR_SAMP, Type.DOUBLE, NUMBER), frame));
    calls.add(over(call(Kind.PERCENTILE_CONT, Type.DOUBLE, NUMBER), frame));
    calls.add(over(call(Kind.COUNT_DISTINCT, Type.BIGINT, TEXT), frame));
    calls.add(over(call(Kind.COUNT_DISTINCT, Type.BIGINT, 2), frame));
    calls.add(over(call(Kind.MODE, Type.VARCHAR, TEXT), frame));
    calls.add(over(call(Kind.MODE, Rows.WIDE, 3), frame));
    calls.add(function(WindowCall.Kind.RANK, Type.BIGINT, frame, false));
    calls.add(function(WindowCall.Kind.DENSE_RANK, Type.BIGINT, frame, false));
    calls.add(function(WindowCall.Kind.PERCENT_RANK, Type.DOUBLE, frame, false));
    calls.add(function(WindowCall.Kind.CUME_DIST, Type.DOUBLE, frame, false));
    if (noPeers) {
      calls.add(function(WindowCall.Kind.ROW_NUMBER, Type.BIGINT, frame, false));
      calls.add(function(WindowCall.Kind.NTILE, Type.BIGINT, frame, false, COUNT));
      for (boolean skip : new boolean[] {false, true}) {
        calls.add(function(WindowCall.Kind.LAG, Type.VARCHAR, frame, skip, TEXT));
        calls.add(
            function(WindowCall.Kind.LEAD, Type.VARCHAR, frame, skip, TEXT, SHIFT, PARTITION));
        calls.add(function(WindowCall.Kind.FIRST_VALUE, Type.VARCHAR, frame, skip, TEXT));
        calls.add(function(WindowCall.Kind.LAST_VALUE, Type.VARCHAR, frame, skip, TEXT));
        calls.add(function(WindowCall.Kind.NTH_VALUE, Type.VARCHAR, frame, skip, TEXT, COUNT));
      }
    }
    return calls;
  }

  private static WindowCall over(AggregateCall call, WindowFrame frame) {
    return new WindowCall(
        WindowCall.Kind.AGGREGATE, call.arguments(), call, frame, false, call.type());
  }

  private static WindowCall function(
      WindowCall.Kind kind, Type type, WindowFrame frame, boolean skipNulls, Integer... arguments) {
    return new WindowCall(kind, List.of(arguments), null, frame, skipNulls, type);
  }

  private static void check(
      Conditions conditions,
      List<List<Object>> rows,
      List<Integer> partition,
      List<SortKey> order,
      List<WindowCall> calls) {
    List<List<Object>> actual =
        conditions.run(
            TYPES, rows, scan -> new PlanNode.Window(Plans.id(), scan, partition, order, calls));
    actual.sort(Comparator.comparing(row -> (Integer) row.get(ID)));
    assertThat(actual.stream().map(row -> row.subList(0, TYPES.size())).toList()).isEqualTo(rows);
    for (List<List<Object>> members : Rows.group(actual, partition).values()) {
      members.sort(Rows.order(order));
      NaiveWindow model = new NaiveWindow(members, order, Rows.order(order));
      // The model is quadratic, so it checks a sample.
      for (int i = 0; i < members.size(); i += 1 + members.size() / 12) {
        for (int c = 0; c < calls.size(); c++) {
          Object expected = model.evaluate(calls.get(c), i);
          Object result = members.get(i).get(TYPES.size() + c);
          if (!Rows.agree(expected, result)) {
            assertThat(result).as("%s at row %d by %s", calls.get(c), i, order).isEqualTo(expected);
          }
        }
      }
    }
  }
}
