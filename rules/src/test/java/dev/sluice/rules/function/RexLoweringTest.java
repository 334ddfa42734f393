package dev.sluice.rules.function;

import static org.apache.calcite.sql.fun.SqlStdOperatorTable.CHECKED_PLUS;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.DATETIME_PLUS;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.DIVIDE;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.EXTRACT;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.MOD;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.MULTIPLY;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.PLUS;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.POSITION;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.SEARCH;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.TRIM;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.UPPER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.ImmutableRangeSet;
import com.google.common.collect.Range;
import dev.sluice.rules.catalog.SluiceTypes;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.ExprCompiler;
import dev.sluice.runtime.expr.kernel.Failure;
import dev.sluice.runtime.vector.Type;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.avatica.util.TimeUnitRange;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeSystem;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUnknownAs;
import org.apache.calcite.sql.fun.SqlLibraryOperators;
import org.apache.calcite.sql.fun.SqlTrimFunction;
import org.apache.calcite.sql.type.SqlTypeFactoryImpl;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.DateString;
import org.apache.calcite.util.Sarg;
import org.junit.jupiter.api.Test;

/** Lowers what Calcite's own rules and a host's validator make, under Calcite's default types. */
class RexLoweringTest {
  private final RexBuilder rex = new RexBuilder(new SqlTypeFactoryImpl(RelDataTypeSystem.DEFAULT));
  private final RelDataType integer = SluiceTypes.toCalcite(Type.INTEGER, rex.getTypeFactory());
  private final RexNode parameter = rex.makeDynamicParam(integer, 0);

  @Test
  void searchObeysItsRangesAndItsRuleForNull() {
    ImmutableRangeSet<BigDecimal> ranges =
        ImmutableRangeSet.<BigDecimal>builder()
            .add(Range.singleton(BigDecimal.ONE))
            .add(Range.openClosed(new BigDecimal("2.5"), BigDecimal.valueOf(4)))
            .build();
    ImmutableRangeSet<BigDecimal> allButOne =
        ImmutableRangeSet.of(Range.singleton(BigDecimal.ONE)).complement();

    assertThat(search(ranges, RexUnknownAs.UNKNOWN))
        .containsExactly(null, true, false, true, false);
    assertThat(search(ranges, RexUnknownAs.TRUE)).containsExactly(true, true, false, true, false);
    assertThat(search(allButOne, RexUnknownAs.FALSE))
        .containsExactly(false, false, true, true, true);
    assertThat(search(ImmutableRangeSet.of(), RexUnknownAs.UNKNOWN))
        .containsExactly(null, false, false, false, false);
  }

  @Test
  void knowsTheStandardFunctions() {
    RexNode text = rex.makeLiteral("xxabx");
    RexNode leapDay = rex.makeDateLiteral(new DateString(2024, 2, 29));
    RelDataType months = SluiceTypes.toCalcite(Type.INTERVAL_MONTHS, rex.getTypeFactory());
    RexNode year = rex.makeIntervalLiteral(BigDecimal.valueOf(12), months.getIntervalQualifier());

    assertThat(
            value(
                rex.makeCall(
                    TRIM, rex.makeFlag(SqlTrimFunction.Flag.LEADING), rex.makeLiteral("x"), text)))
        .isEqualTo("abx");
    assertThat(value(rex.makeCall(POSITION, rex.makeLiteral("b"), text))).isEqualTo(4);
    assertThat(value(rex.makeCall(UPPER, text))).isEqualTo("XXABX");
    assertThat(value(rex.makeCall(EXTRACT, rex.makeFlag(TimeUnitRange.MONTH), leapDay)))
        .isEqualTo(2L);
    assertThat(value(rex.makeCall(DATETIME_PLUS, leapDay, year)))
        .isEqualTo(LocalDate.of(2025, 2, 28));
    assertThat(value(rex.makeCall(CHECKED_PLUS, number(1), number(2)))).isEqualTo(3);
    assertThatThrownBy(() -> value(rex.makeCall(SqlLibraryOperators.SOUNDEX, text)))
        .hasMessage("Not supported: SOUNDEX");
  }

  @Test
  void foldsOnlyWhatIsTheSameForEveryExecution() {
    RexNode byZero = rex.makeCall(DIVIDE, number(1), number(0));
    RexNode notANumber =
        rex.makeAbstractCast(
            rex.getTypeFactory().createSqlType(SqlTypeName.DOUBLE), rex.makeLiteral("NaN"), false);

    assertThat(ConstantFolder.fold(rex, rex.makeCall(MULTIPLY, number(6), number(7))))
        .isEqualTo(number(42));
    for (RexNode kept :
        List.of(
            byZero,
            notANumber,
            call("now"),
            call("random"),
            rex.makeCall(PLUS, parameter, number(1)))) {
      assertThat(ConstantFolder.fold(rex, kept)).isSameAs(kept);
    }
  }

  @Test
  void tellsOverflowFromEverydayErrors() {
    RexNode text = rex.makeInputRef(SluiceTypes.toCalcite(Type.VARCHAR, rex.getTypeFactory()), 0);

    assertThat(RexLowering.failure(rex.makeCall(MOD, parameter, number(7))))
        .isEqualTo(Failure.NONE);
    assertThat(RexLowering.failure(call("regexp_like", text, rex.makeLiteral("a+"))))
        .isEqualTo(Failure.NONE);
    assertThat(RexLowering.failure(call("abs", parameter))).isEqualTo(Failure.OVERFLOW);
    assertThat(RexLowering.failure(rex.makeCall(DIVIDE, number(7), parameter)))
        .isEqualTo(Failure.ERROR);
    assertThat(RexLowering.failure(call("regexp_like", text, rex.makeLiteral("("))))
        .isEqualTo(Failure.ERROR);
    assertThat(RexLowering.failure(rex.makeAbstractCast(integer, text, false)))
        .isEqualTo(Failure.ERROR);
  }

  private List<Object> search(ImmutableRangeSet<BigDecimal> ranges, RexUnknownAs nullAs) {
    RexLiteral sarg = rex.makeSearchArgumentLiteral(Sarg.of(nullAs, ranges), integer);
    Expr test = RexLowering.lower(rex.makeCall(SEARCH, parameter, sarg));
    return Stream.of(null, 1, 2, 3, 5)
        .map(x -> ExprCompiler.valueOf(test, Collections.singletonList(x)))
        .toList();
  }

  private RexNode call(String name, RexNode... operands) {
    return rex.makeCall(SluiceOperatorTable.functions().get(name), operands);
  }

  private RexNode number(int value) {
    return rex.makeExactLiteral(BigDecimal.valueOf(value));
  }

  private static Object value(RexNode node) {
    return ExprCompiler.valueOf(RexLowering.lower(node), List.of());
  }
}
