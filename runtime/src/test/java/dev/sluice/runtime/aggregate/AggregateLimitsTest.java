package dev.sluice.runtime.aggregate;

import static dev.sluice.runtime.model.NaiveAggregate.call;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.runtime.Plans;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.model.Conditions;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.plan.AggregateCall.Kind;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.vector.Type;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Aggregates at the edges of their types. */
class AggregateLimitsTest {
  private static final Type HUGE = Type.decimal(38, 0);
  private static final BigDecimal NINES = new BigDecimal("9".repeat(38));

  @Test
  void onlyTheFinalSumMustFit() {
    long max = Long.MAX_VALUE;
    assertThat(aggregate(Kind.SUM, Type.BIGINT, Type.BIGINT, max, max, max, -max, -max))
        .isEqualTo(max);
    assertThat(aggregate(Kind.SUM, Type.BIGINT, Type.BIGINT, -max, -1L)).isEqualTo(Long.MIN_VALUE);
    BigDecimal minus = NINES.negate();
    assertThat(aggregate(Kind.SUM, HUGE, HUGE, NINES, NINES, NINES, NINES, minus, minus, minus))
        .isEqualTo(NINES);
    assertThat(aggregate(Kind.AVG, HUGE, HUGE, minus, minus, minus, minus)).isEqualTo(minus);
  }

  @Test
  void aSumThatDoesNotFitIsAnError() {
    assertFails(ErrorCode.OVERFLOW, Kind.SUM, Type.BIGINT, Long.MAX_VALUE, 1L);
    assertFails(ErrorCode.OVERFLOW, Kind.SUM, Type.INTEGER, Integer.MIN_VALUE, -1);
    assertFails(ErrorCode.OVERFLOW, Kind.SUM, HUGE, NINES, BigDecimal.ONE);
    assertFails(
        ErrorCode.OVERFLOW, Kind.SUM, Type.decimal(2, 0), new BigDecimal(99), BigDecimal.ONE);
  }

  @Test
  void averagesRoundAsTheirTypeSays() {
    assertThat(aggregate(Kind.AVG, Type.INTEGER, Type.INTEGER, -1, -2)).isEqualTo(-1);
    assertThat(aggregate(Kind.AVG, Type.INTEGER, Type.decimal(5, 0), -1, -2))
        .isEqualTo(new BigDecimal(-2));
    assertThat(aggregate(Kind.AVG, Type.INTEGER, Type.DOUBLE, -1, -2)).isEqualTo(-1.5);
  }

  @Test
  void varianceKeepsASmallSpreadAroundALargeMean() {
    assertThat(aggregate(Kind.VAR_SAMP, Type.DOUBLE, Type.DOUBLE, 1e12 + 1, 1e12 + 2, 1e12 + 3))
        .isEqualTo(1.0);
  }

  @Test
  void singleValueRefusesASecondRowEvenIfItIsNull() {
    assertThat(aggregate(Kind.SINGLE_VALUE, Type.VARCHAR, Type.VARCHAR, "the only value"))
        .isEqualTo("the only value");
    assertFails(ErrorCode.CARDINALITY, Kind.SINGLE_VALUE, Type.INTEGER, 1, null);
  }

  private static void assertFails(ErrorCode code, Kind kind, Type type, Object... values) {
    assertThatThrownBy(() -> aggregate(kind, type, type, values))
        .isInstanceOfSatisfying(SluiceException.class, e -> assertThat(e.code()).isEqualTo(code));
  }

  private static Object aggregate(Kind kind, Type input, Type result, Object... values) {
    List<List<Object>> rows = Arrays.stream(values).map(Collections::singletonList).toList();
    List<AggregateCall> calls = List.of(call(kind, result, 0));
    return new Conditions(1, 2, 1 << 20)
        .run(
            List.of(input),
            rows,
            scan -> new PlanNode.Aggregate(Plans.id(), scan, List.of(), calls))
        .get(0)
        .get(0);
  }
}
