package dev.sluice.runtime.expr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.runtime.vector.Type;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds a long CASE and a long list of rows to what their parts give one by one. */
class LookupTest {
  private static final int VALUES = 40;
  private static final Expr NUMBER = new Expr.Column(2, Type.INTEGER);

  private final Random random = new Random(7);

  record Key(Type type, IntFunction<Object> value) {}

  static Stream<Key> keys() {
    return Stream.of(
        new Key(Type.INTEGER, i -> i - 5),
        new Key(Type.VARCHAR, i -> "k".repeat(i % 12) + (i == 0 ? "" : i)),
        new Key(Type.DOUBLE, i -> i == 0 ? -0.0 : i == 1 ? Double.NaN : (i - 2) / 4.0),
        new Key(
            Type.decimal(38, 2),
            i -> BigDecimal.TEN.pow(i % 3 * 14).multiply(BigDecimal.valueOf(i - 9, 2))),
        new Key(Type.DATE, LocalDate::ofEpochDay));
  }

  @ParameterizedTest
  @MethodSource("keys")
  void aCaseTakesItsFirstTrueBranch(Key key) {
    Rows rows = rows(key);
    Expr a = rows.column(0);
    List<Supplier<Expr>> forms =
        List.of(
            () -> compare(Op.EQUAL, a, key),
            () -> Exprs.or(List.of(compare(Op.EQUAL, a, key), compare(Op.EQUAL, a, key))),
            () -> pair(rows, key),
            () ->
                Exprs.and(List.of(compare(Op.GREATER, a, key), compare(Op.LESS_OR_EQUAL, a, key))),
            () ->
                compare(
                    List.of(Op.EQUAL, Op.LESS, Op.GREATER_OR_EQUAL)
                        .get(Math.max(0, random.nextInt(20) - 17)),
                    a,
                    key));
    for (Supplier<Expr> form : forms) {
      List<Expr> operands = new ArrayList<>();
      int odd = random.nextInt(4);
      for (int branch = 0; branch < 30; branch++) {
        operands.add(
            branch == odd - 1 || branch == 27 + odd
                ? Exprs.test(Op.IS_NULL, rows.column(branch % 2))
                : form.get());
        operands.add(result(branch));
      }
      operands.add(result(odd));
      Expr choice = new Expr.Case(operands, Type.VARCHAR);
      assertThat(Switch.of(Simplifier.simplify(choice))).isNotNull();

      List<Object> expected = rows.evaluate(operands.get(operands.size() - 1));
      for (int i = operands.size() - 3; i >= 0; i -= 2) {
        List<Object> holds = rows.evaluate(operands.get(i));
        List<Object> values = rows.evaluate(operands.get(i + 1));
        IntStream.range(0, holds.size())
            .filter(row -> Boolean.TRUE.equals(holds.get(row)))
            .forEach(row -> expected.set(row, values.get(row)));
      }
      assertThat(rows.evaluate(choice)).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @MethodSource("keys")
  void aListOfRowsKnowsThreeTruthValues(Key key) {
    Rows rows = rows(key);
    for (int count : new int[] {20, 400}) {
      List<Expr> terms = Stream.generate(() -> pair(rows, key)).limit(count).toList();
      List<Object> expected = new ArrayList<>(Collections.nCopies(rows.all().size(), false));
      for (Expr term : terms) {
        List<Object> values = rows.evaluate(term);
        for (int row = 0; row < values.size(); row++) {
          if (!Boolean.TRUE.equals(expected.get(row)) && !Boolean.FALSE.equals(values.get(row))) {
            expected.set(row, values.get(row));
          }
        }
      }
      assertThat(Exprs.cost(Simplifier.simplify(Exprs.or(terms)))).isLessThan(100);
      assertThat(rows.evaluate(Exprs.or(terms))).isEqualTo(expected);

      List<Expr> opposites =
          terms.stream()
              .map(
                  term ->
                      Exprs.or(
                          term.operands().stream()
                              .map(
                                  test ->
                                      (Expr)
                                          new Expr.Call(
                                              Op.NOT_EQUAL, test.operands(), Type.BOOLEAN))
                              .toList()))
              .toList();
      assertThat(rows.evaluate(Exprs.and(opposites)))
          .isEqualTo(
              expected.stream().map(value -> value == null ? null : !(Boolean) value).toList());
    }
  }

  @Test
  void onlyWhatARowReachesCanFail() {
    Rows rows =
        new Rows(Type.INTEGER, Type.INTEGER, Type.INTEGER).add(1, 2, 0).add(2, 2, 5).add(-1, 0, 0);
    Expr quotient = Exprs.call(Op.DIVIDE, Type.INTEGER, number(10), NUMBER);
    List<Expr> operands = new ArrayList<>();
    List<Expr> terms = new ArrayList<>();
    for (int i = 0; i < 2000; i++) {
      operands.addAll(
          List.of(Exprs.test(Op.EQUAL, rows.column(0), number(i)), i == 1 ? number(7) : quotient));
      terms.add(
          Exprs.and(
              Stream.of(rows.column(0), rows.column(1), quotient)
                  .map(operand -> Exprs.test(Op.EQUAL, operand, number(terms.size())))
                  .toList()));
    }
    operands.add(number(0));
    Expr choice = new Expr.Case(operands, Type.INTEGER);
    assertThat(Exprs.cost(choice)).isLessThan(100);
    assertThat(rows.evaluate(choice)).containsExactly(7, 2, 0);
    assertThat(rows.evaluate(Exprs.or(terms))).containsExactly(false, true, false);

    rows.add(3, 3, 0);
    assertThatThrownBy(() -> rows.evaluate(choice)).hasMessageContaining("zero");
    assertThatThrownBy(() -> rows.evaluate(Exprs.or(terms))).hasMessageContaining("zero");
  }

  private Rows rows(Key key) {
    Rows rows = new Rows(key.type, key.type, Type.INTEGER);
    for (int row = 0; row < 120; row++) {
      rows.add(value(key), value(key), row % 9 == 0 ? null : row);
    }
    return rows;
  }

  private Object value(Key key) {
    return random.nextInt(12) == 0 ? null : key.value.apply(random.nextInt(VALUES));
  }

  private Expr compare(Op op, Expr operand, Key key) {
    return Exprs.test(op, operand, Rows.constant(value(key), key.type));
  }

  private Expr pair(Rows rows, Key key) {
    return Exprs.and(
        List.of(compare(Op.EQUAL, rows.column(0), key), compare(Op.EQUAL, rows.column(1), key)));
  }

  private static Expr result(int branch) {
    return branch % 3 == 0
        ? Exprs.cast(
            Exprs.call(Op.ADD, Type.INTEGER, NUMBER, number(100_000_000 * (branch % 4))),
            Type.VARCHAR)
        : Rows.constant(branch % 7 == 1 ? null : "branch number " + branch, Type.VARCHAR);
  }

  private static Expr number(int value) {
    return Rows.constant(value, Type.INTEGER);
  }
}
