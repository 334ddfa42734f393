package dev.sluice.runtime.expr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Values;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the exact kernels to BigDecimal, on the values around every limit that they care about. */
class ExactArithmeticTest {
  private static final Type MONEY = Type.decimal(15, 2);
  private static final Type WIDE = Type.decimal(38, 2);

  static Stream<List<Type>> types() {
    return Stream.of(
        List.of(Type.TINYINT, Type.TINYINT, Type.TINYINT),
        List.of(Type.INTEGER, Type.INTEGER, Type.INTEGER),
        List.of(Type.BIGINT, Type.INTEGER, Type.BIGINT),
        List.of(Type.BIGINT, Type.BIGINT, Type.BIGINT),
        List.of(MONEY, MONEY, Type.decimal(16, 2)),
        List.of(MONEY, Type.INTEGER, Type.decimal(25, 2)),
        List.of(Type.BIGINT, MONEY, WIDE),
        List.of(WIDE, WIDE, WIDE),
        List.of(WIDE, MONEY, Type.decimal(38, 4)),
        List.of(Type.decimal(38, 0), Type.decimal(38, 20), Type.decimal(38, 20)));
  }

  @ParameterizedTest
  @MethodSource("types")
  void operatorsAgreeWithBigDecimal(List<Type> types) {
    Type result = types.get(2);
    RoundingMode rounding = result.isInteger() ? RoundingMode.DOWN : RoundingMode.HALF_UP;
    check(Op.ADD, types, BigDecimal::add);
    check(Op.SUBTRACT, types, BigDecimal::subtract);
    check(Op.MULTIPLY, types, BigDecimal::multiply);
    check(
        Op.DIVIDE, types, (a, b) -> b.signum() == 0 ? null : a.divide(b, result.scale(), rounding));
    check(Op.MOD, types, (a, b) -> b.signum() == 0 ? null : a.remainder(b));
  }

  @ParameterizedTest
  @MethodSource("types")
  void castsRoundAwayFromZeroOrFail(List<Type> types) {
    for (Type to :
        List.of(
            Type.SMALLINT,
            Type.BIGINT,
            Type.decimal(5, 1),
            Type.decimal(19, 0),
            Type.decimal(38, 12))) {
      for (BigDecimal value : edges(types.get(0))) {
        Rows rows = new Rows(types.get(0)).add(box(value, types.get(0)));
        expect(rows, Exprs.cast(rows.column(0), to), box(value, to));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      longs = {
        2,
        3,
        7,
        8,
        97,
        1000,
        Integer.MAX_VALUE,
        1L << 32,
        1099511627689L,
        (1L << 62) + 1,
        Long.MAX_VALUE
      })
  void dividesByAConstant(long divisor) {
    Rows rows = new Rows(Type.BIGINT);
    Random random = new Random(divisor);
    // Small dividends come first, because one large one ends their own loop for good.
    for (long n = Integer.MAX_VALUE; n > Integer.MAX_VALUE - 200; n--) {
      rows.add(n).add(Math.max(0, (n >> random.nextInt(20)) / divisor * divisor - n % 2));
    }
    edges(Type.BIGINT).forEach(edge -> rows.add(edge.longValue()));
    for (int i = 0; i < 300; i++) {
      long multiple = (random.nextLong() >> random.nextInt(64)) / divisor * divisor;
      rows.add(multiple + random.nextInt(3) - 1);
    }
    Expr constant = Rows.constant(divisor, Type.BIGINT);
    assertThat(rows.evaluate(Exprs.call(Op.DIVIDE, Type.BIGINT, rows.column(0), constant)))
        .isEqualTo(rows.all().stream().map(row -> (long) row[0] / divisor).toList());
    assertThat(rows.evaluate(Exprs.call(Op.MOD, Type.BIGINT, rows.column(0), constant)))
        .isEqualTo(rows.all().stream().map(row -> (long) row[0] % divisor).toList());
  }

  @Test
  void aNullRaisesNoError() {
    Rows rows =
        new Rows(Type.BIGINT, Type.BIGINT)
            .add(null, Long.MIN_VALUE)
            .add(1L, null)
            .add(null, 0L)
            .add(7L, 2L);
    assertThat(rows.evaluate(Exprs.call(Op.SUBTRACT, Type.BIGINT, rows.column(0), rows.column(1))))
        .containsExactly(null, null, null, 5L);
    assertThat(rows.evaluate(Exprs.call(Op.DIVIDE, Type.BIGINT, rows.column(0), rows.column(1))))
        .containsExactly(null, null, null, 3L);
  }

  /** Pairs that have a result go in one batch; each of the others must fail by itself. */
  private static void check(Op op, List<Type> types, BinaryOperator<BigDecimal> reference) {
    Rows good = new Rows(types.get(0), types.get(1));
    Expr call = Exprs.call(op, types.get(2), good.column(0), good.column(1));
    List<Object> expected = new ArrayList<>();
    Random random = new Random(1);
    for (BigDecimal a : edges(types.get(0))) {
      for (BigDecimal b : edges(types.get(1))) {
        Object[] row = {box(a, types.get(0)), box(b, types.get(1))};
        Object result = box(reference.apply(a, b), types.get(2));
        if (result != null) {
          good.add(row);
          expected.add(result);
        }
        if (random.nextInt(12) == 0) {
          Rows one = new Rows(types.get(0), types.get(1)).add(row);
          expect(one, call, result);
          expect(
              one,
              call.withOperands(List.of(one.column(0), Rows.constant(row[1], types.get(1)))),
              result);
        }
      }
    }
    assertThat(good.evaluate(call)).as("%s on %s", op, types).isEqualTo(expected);
  }

  private static void expect(Rows row, Expr expr, Object result) {
    String description = expr + " on " + Arrays.toString(row.all().get(0));
    if (result == null) {
      assertThat(Exprs.canFail(expr)).as(description).isTrue();
      assertThatThrownBy(() -> row.evaluate(expr), description).isInstanceOf(SluiceException.class);
    } else {
      assertThat(row.evaluate(expr)).as(description).containsExactly(result);
    }
  }

  private static List<BigDecimal> edges(Type type) {
    Set<BigInteger> sizes = new TreeSet<>(List.of(BigInteger.ONE, BigInteger.valueOf(50)));
    IntStream.of(7, 31, 32, 61, 62, 63, 64).forEach(bits -> sizes.add(BigInteger.TWO.pow(bits)));
    IntStream.of(15, 38).forEach(digits -> sizes.add(BigInteger.TEN.pow(digits)));
    return sizes.stream()
        .flatMap(size -> Stream.of(size, size.subtract(BigInteger.ONE)))
        .flatMap(size -> Stream.of(size, size.negate()))
        .map(unscaled -> new BigDecimal(unscaled, type.scale()))
        .filter(value -> box(value, type) != null)
        .toList();
  }

  /** The value as the type holds it, or null if it does not. */
  private static Object box(BigDecimal value, Type type) {
    if (value == null) {
      return null;
    }
    BigDecimal rounded = value.setScale(type.scale(), RoundingMode.HALF_UP);
    if (!type.isInteger()) {
      return rounded.precision() <= type.precision() ? rounded : null;
    }
    Object boxed = Values.box(type, rounded.longValue());
    return new BigDecimal(boxed.toString()).equals(rounded) ? boxed : null;
  }
}
