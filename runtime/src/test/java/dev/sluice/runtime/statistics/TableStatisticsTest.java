package dev.sluice.runtime.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sluice.runtime.Engine;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.table.FakeTable;
import dev.sluice.runtime.table.MemoryTable;
import dev.sluice.runtime.table.Statistics;
import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.table.ValueRange;
import dev.sluice.runtime.vector.Hashing;
import dev.sluice.runtime.vector.Type;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class TableStatisticsTest {
  private static final int KEY = 0;
  private static final int RUNS = 1;
  private static final int SPREAD = 2;
  private static final int SKEWED = 3;
  private static final int ROWS = 200_000;

  private final FakeTable table =
      new FakeTable(
          List.of(Type.BIGINT, Type.BIGINT, Type.BIGINT, Type.VARCHAR),
          40,
          ROWS / 40,
          TableStatisticsTest::cell);
  private Engine engine = new Engine(3, 1 << 28);

  @AfterEach
  void close() {
    assertThat(engine.memory().reservedBytes()).isZero();
    engine.close();
  }

  @Test
  void measuresWholeColumnsOnce() {
    assertThat(statistics().column(table, KEY))
        .isEqualTo(new Statistics.Column(ROWS, 0, new ValueRange(0, 3L * (ROWS - 1)), Map.of()));
    assertThat(statistics().column(table, RUNS).distinct())
        .isCloseTo(ROWS / 4, withinPercentage(3));
    assertThat(statistics().column(table, SPREAD).distinct()).isEqualTo(1000);
    assertThat(statistics().column(table, SPREAD).frequent()).isEmpty();
    assertThat(statistics().distinct(table, List.of(SPREAD, RUNS)))
        .isCloseTo(ROWS, withinPercentage(3));
    assertThat(table.reads).hasSize(3 * table.partCount());
  }

  @Test
  void findsNullsAndFrequentValues() {
    Statistics.Column column = statistics().column(table, SKEWED);

    assertThat(column.nullShare()).isCloseTo(0.1, within(0.005));
    assertThat(column.range()).isNull();
    assertThat(statistics().neverNull(table, SKEWED)).isFalse();
    assertThat(statistics().neverNull(table, KEY)).isTrue();
    assertThat(column.frequent()).hasSize(1);
    assertThat(column.frequent().values().iterator().next()).isCloseTo(0.3, within(0.02));
  }

  @Test
  void extrapolatesFromSomePartsOfATableThatIsTooLargeForTheCache() {
    engine.close();
    engine = new Engine(1, 1 << 20);

    assertThat(statistics().column(table, KEY).distinct()).isCloseTo(ROWS, withinPercentage(10));
    assertThat(table.reads).hasSizeLessThan(table.partCount() / 2);
    assertThat(statistics().column(table, KEY).range()).isNull();
    assertThat(statistics().neverNull(table, KEY)).isFalse();
    assertThat(statistics().column(table, RUNS).distinct())
        .isCloseTo(ROWS / 4, withinPercentage(10));
    assertThat(statistics().column(table, SPREAD).distinct()).isCloseTo(1000, withinPercentage(10));
  }

  @Test
  void samplesFiltersAcrossTheTable() {
    assertThat(selectivity(Op.GREATER, KEY, 3 * ROWS * 9 / 10)).hasValueCloseTo(0.1, within(0.005));
    assertThat(selectivity(Op.LESS, SPREAD, 250)).hasValueCloseTo(0.25, within(0.02));
    assertThat(selectivity(Op.LESS, KEY, 0).orElseThrow()).isStrictlyBetween(0.0, 0.0001);
  }

  @Test
  void samplesALongConditionWithinASmallLimit() {
    engine.close();
    engine = new Engine(1, 1 << 20);
    Expr sum = table.column(SPREAD);
    for (int term = 0; term < 50; term++) {
      sum = Exprs.call(Op.ADD, Type.BIGINT, sum, new Expr.Constant(1L, Type.BIGINT));
    }
    Expr condition = Exprs.test(Op.LESS, sum, new Expr.Constant(300L, Type.BIGINT));

    assertThat(statistics().selectivity(table, condition)).hasValueCloseTo(0.25, within(0.02));
  }

  @Test
  void doesNotMeasureWhatFailsOrHasAParameter() {
    Expr cast = Exprs.cast(table.column(SKEWED), Type.BIGINT);
    Expr parameter = new Expr.Parameter(0, Type.BIGINT);

    for (Expr operand : List.of(cast, parameter)) {
      Expr condition = Exprs.test(Op.EQUAL, table.column(KEY), operand);
      assertThat(statistics().selectivity(table, condition)).isEmpty();
    }
  }

  @Test
  void neverReadsAHostStream() {
    FakeTable stream =
        new FakeTable(List.of(Type.BIGINT), 1, 10, (row, c) -> row) {
          @Override
          public boolean isCacheable() {
            return false;
          }
        };

    assertThat(statistics().column(stream, 0).distinct()).isEqualTo(10);
    assertThat(statistics().selectivity(stream, Exprs.test(Op.IS_NULL, stream.column(0))))
        .isEmpty();
    assertThat(stream.reads).isEmpty();
  }

  @Test
  void anEmptyTableHasNoValues() {
    Table empty = MemoryTable.empty("empty", table.fields());

    assertThat(statistics().column(empty, KEY).distinct()).isZero();
  }

  private OptionalDouble selectivity(Op op, int column, long value) {
    Expr constant = new Expr.Constant(value, Type.BIGINT);
    return statistics().selectivity(table, Exprs.test(op, table.column(column), constant));
  }

  private Statistics statistics() {
    return engine.statistics(() -> {});
  }

  private static Object cell(long row, int column) {
    long draw = Hashing.mix(row + 1) >>> 8;
    return switch (column) {
      case KEY -> 3 * row;
      case RUNS -> row / 4 * 7;
      case SPREAD -> draw % 1000;
      default -> draw % 10 == 0 ? null : draw % 10 < 4 ? "the hub airport" : "other " + draw % 5000;
    };
  }
}
