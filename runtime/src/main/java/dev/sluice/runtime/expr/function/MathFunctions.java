package dev.sluice.runtime.expr.function;

import static dev.sluice.runtime.expr.function.Param.DECIMAL;
import static dev.sluice.runtime.expr.function.Param.DOUBLE;
import static dev.sluice.runtime.expr.function.Param.INT;
import static dev.sluice.runtime.expr.function.Param.MICROS;
import static dev.sluice.runtime.expr.function.Param.MONTHS;
import static dev.sluice.runtime.expr.function.Param.REAL;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.expr.cast.ValueText;
import dev.sluice.runtime.expr.kernel.EachRow;
import dev.sluice.runtime.expr.kernel.EachWord;
import dev.sluice.runtime.expr.kernel.Exact;
import dev.sluice.runtime.expr.kernel.Failure;
import dev.sluice.runtime.expr.kernel.FloatingArithmetic;
import dev.sluice.runtime.expr.kernel.Kernel;
import dev.sluice.runtime.expr.kernel.ScalarFunction;
import dev.sluice.runtime.expr.kernel.Signature;
import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;

/** Mathematics. An argument outside a function's domain is an error, as in PostgreSQL, not NaN. */
final class MathFunctions {
  private static final double TRANSCENDENTAL_NANOS = 20;

  private MathFunctions() {}

  static void define(Functions table) {
    defineSigns(table);
    defineIntegers(table);
    definePowers(table);
    defineAngles(table);
    defineTest(table, "isnan is_nan", Double::isNaN);
    defineTest(table, "isinf is_infinite", Double::isInfinite);
    defineTest(table, "isfinite is_finite", Double::isFinite);
    table.define("random rand").as(a -> new Expr.Call(new Uniform(), a, Type.DOUBLE));
    table
        .define("width_bucket", DECIMAL, DECIMAL, DECIMAL, INT)
        .boxed(Type.BIGINT, MathFunctions::exactBucket);
    table
        .define("width_bucket", DOUBLE, DOUBLE, DOUBLE, INT)
        .boxed(Type.BIGINT, row -> bucket(row.real(0), row.real(1), row.real(2), row.integer(3)));
  }

  private static void defineSigns(Functions table) {
    for (Param exact : List.of(INT, DECIMAL, MONTHS, MICROS)) {
      table.define("-", exact).as(a -> negate(a.get(0)));
      table
          .define("abs", exact)
          .onlyOverflows()
          .costs(4)
          .kernel(a -> a.get(0).type(), MathFunctions::abs);
    }
    table.define("-", DOUBLE).as(a -> times(a.get(0), -1));
    table.define("abs", DOUBLE).neverFails().costs(3).eachDouble(Math::abs);
    for (String name : List.of("-", "abs")) {
      table
          .define(name, REAL)
          .as(a -> Exprs.cast(Functions.call(name, Exprs.cast(a.get(0), Type.DOUBLE)), Type.REAL));
    }
    table
        .define("sign", INT)
        .neverFails()
        .eachWord(Type.INTEGER, (word, heap) -> Long.signum(word));
    table
        .define("sign", DECIMAL)
        .neverFails()
        .eachWord(Type.INTEGER, (word, heap) -> Integer.signum(Decimals.compare(word, 0)));
    table
        .define("sign", DOUBLE)
        .neverFails()
        .eachDouble(x -> Double.isNaN(x) ? 0 : Math.signum(x) + 0.0);
  }

  private static void defineIntegers(Functions table) {
    for (Param number : List.of(INT, DECIMAL, DOUBLE)) {
      table.define("mod", number, number).as(MathFunctions::mod);
    }
    table.define("div", INT, INT).as(a -> new Expr.Call(Op.DIVIDE, a, Type.BIGINT));
    table
        .define("bitand bitwise_and", INT, INT)
        .neverFails()
        .eachPair(Type.BIGINT, (a, b) -> a & b);
    table.define("bitor bitwise_or", INT, INT).neverFails().eachPair(Type.BIGINT, (a, b) -> a | b);
    table.define("bitwise_not", INT).neverFails().eachWord(Type.BIGINT, (word, heap) -> ~word);
    table
        .define("bitwise_left_shift", INT, INT)
        .eachPair(Type.BIGINT, (a, bits) -> a << shift(bits));
    table
        .define("bitwise_right_shift_arithmetic", INT, INT)
        .eachPair(Type.BIGINT, (a, bits) -> a >> shift(bits));
    table
        .define("bitxor bitwise_xor xor", INT, INT)
        .neverFails()
        .eachPair(Type.BIGINT, (a, b) -> a ^ b);
    table.define("gcd", INT, INT).boxed(Type.BIGINT, row -> gcd(row.integer(0), row.integer(1)));
    table.define("lcm", INT, INT).boxed(Type.BIGINT, row -> lcm(row.integer(0), row.integer(1)));
  }

  private static int shift(long bits) {
    if (bits < 0 || bits >= Long.SIZE) {
      throw Functions.invalid("A shift is by 0 to 63 bits, not " + bits);
    }
    return (int) bits;
  }

  private static void definePowers(Functions table) {
    definePartial(table, "sqrt", Math::sqrt);
    defineTotal(table, "cbrt", Math::cbrt);
    definePartial(table, "exp", Math::exp);
    definePartial(table, "ln", Math::log);
    definePartial(table, "log10 log", Math::log10);
    definePartial(table, "log2", x -> log(2, x));
    definePartial(table, "power pow", MathFunctions::power);
    definePartial(table, "log", MathFunctions::log);
  }

  private static void defineAngles(Functions table) {
    table.define("pi").as(a -> new Expr.Constant(Math.PI, Type.DOUBLE));
    table
        .define("radians", DOUBLE)
        .neverFails()
        .costs(1)
        .kernel(Type.DOUBLE, s -> FloatingArithmetic.times(Math.PI / 180));
    Expr degree = new Expr.Constant(Math.PI / 180, Type.DOUBLE);
    table.define("degrees", DOUBLE).as(a -> Exprs.call(Op.DIVIDE, Type.DOUBLE, a.get(0), degree));
    definePeriodic(table, "sin", Math::sin);
    definePeriodic(table, "cos", Math::cos);
    definePeriodic(table, "tan", Math::tan);
    definePeriodic(table, "cot", x -> 1 / Math.tan(x));
    definePartial(table, "asin", Math::asin);
    definePartial(table, "acos", Math::acos);
    defineTotal(table, "atan", Math::atan);
    definePartial(table, "atan2", Math::atan2);
    defineTotal(table, "sinh", Math::sinh);
    defineTotal(table, "cosh", Math::cosh);
    defineTotal(table, "tanh", Math::tanh);
  }

  private static void defineTest(Functions table, String names, DoublePredicate test) {
    table
        .define(names, DOUBLE)
        .neverFails()
        .eachWord(Type.BOOLEAN, (word, heap) -> test.test(Double.longBitsToDouble(word)) ? 1 : 0);
  }

  private static void defineTotal(Functions table, String names, DoubleUnaryOperator function) {
    table.define(names, DOUBLE).neverFails().costs(TRANSCENDENTAL_NANOS).eachDouble(function);
  }

  /** These have a value everywhere but at the infinities. */
  private static void definePeriodic(Functions table, String name, DoubleUnaryOperator function) {
    table
        .define(name, DOUBLE)
        .onlyOverflows()
        .costs(TRANSCENDENTAL_NANOS)
        .eachDouble(
            x -> Double.isInfinite(x) ? checked(name, Double.NaN, x) : function.applyAsDouble(x));
  }

  private static void definePartial(Functions table, String names, DoubleUnaryOperator function) {
    table
        .define(names, DOUBLE)
        .costs(TRANSCENDENTAL_NANOS)
        .eachDouble(
            x -> {
              double result = function.applyAsDouble(x);
              return Double.isFinite(result) ? result : checked(names, result, x);
            });
  }

  private static void definePartial(Functions table, String names, DoubleBinaryOperator function) {
    table
        .define(names, DOUBLE, DOUBLE)
        .costs(TRANSCENDENTAL_NANOS)
        .eachRow(
            Type.DOUBLE,
            (in, row, heap) -> {
              double x = in[0].getDouble(row);
              double y = in[1].getDouble(row);
              double result = function.applyAsDouble(x, y);
              return Double.doubleToRawLongBits(
                  Double.isFinite(result) ? result : checked(names, result, x, y));
            });
  }

  /** Only NaN may give NaN, and only an infinity an infinity. */
  private static double checked(String names, double result, double... arguments) {
    boolean undefined = Double.isNaN(result) || Arrays.stream(arguments).anyMatch(x -> x == 0);
    if (Arrays.stream(arguments)
        .anyMatch(x -> Double.isNaN(x) || (Double.isInfinite(x) && !undefined))) {
      return result;
    }
    String call =
        Arrays.stream(arguments)
            .mapToObj(ValueText::of)
            .collect(Collectors.joining(", ", names.split(" ", -1)[0] + "(", ")"));
    throw undefined
        ? Functions.invalid(call + " is not defined")
        : Exact.outOfRange(call, Type.DOUBLE);
  }

  private static Expr negate(Expr exact) {
    Expr minusOne = new Expr.Constant(-1, Type.INTEGER);
    return Exprs.call(Op.MULTIPLY, exact.type(), exact, minusOne);
  }

  private static Expr times(Expr real, double factor) {
    return Exprs.call(Op.MULTIPLY, Type.DOUBLE, real, new Expr.Constant(factor, Type.DOUBLE));
  }

  private static Expr mod(List<Expr> arguments) {
    return new Expr.Call(Op.MOD, arguments, Coercion.unify(arguments).get(0).type());
  }

  private static Kernel abs(Signature signature) {
    Type type = signature.result();
    return new EachWord(
        (word, heap) ->
            Exact.isInline(type, word) && word != Exact.smallestWord(type)
                ? Math.abs(word)
                : Exact.word(type, Exact.value(type, word).abs(), heap));
  }

  /** Java's powers of 1 and -1 can be NaN, and its roots of minus infinity are not. */
  private static double power(double base, double exponent) {
    if (base == 1 || (base == -1 && Double.isInfinite(exponent))) {
      return 1;
    }
    return base < 0 && Math.floor(exponent) != exponent ? Double.NaN : Math.pow(base, exponent);
  }

  /** Exact for whole powers of the base. */
  private static double log(double base, double x) {
    double log = base > 0 && base != 1 ? Math.log(x) / Math.log(base) : Double.NaN;
    return Math.pow(base, Math.rint(log)) == x ? Math.rint(log) : log;
  }

  private static long gcd(long a, long b) {
    return BigInteger.valueOf(a).gcd(BigInteger.valueOf(b)).longValueExact();
  }

  private static long lcm(long a, long b) {
    return a == 0 || b == 0 ? 0 : Math.absExact(Math.multiplyExact(a / gcd(a, b), b));
  }

  private static long bucket(double x, double low, double high, long count) {
    checkBuckets(count, low != high && !Double.isNaN(x) && Double.isFinite(high - low));
    if (low < high ? x < low : x > low) {
      return 0;
    } else if (low < high ? x >= high : x <= high) {
      return Math.addExact(count, 1);
    }
    // Multiplying first is exact for whole numbers: 29 / 100 * 100 is below 29.
    double steps = (x - low) * count / (high - low);
    steps = Double.isFinite(steps) ? steps : (x - low) / (high - low) * count;
    return Math.min((long) steps, count - 1) + 1;
  }

  private static long exactBucket(Row row) {
    BigDecimal low = row.get(1, BigDecimal.class);
    BigDecimal width = row.get(2, BigDecimal.class).subtract(low);
    BigDecimal count = BigDecimal.valueOf(row.integer(3));
    checkBuckets(row.integer(3), width.signum() != 0);
    BigDecimal steps =
        row.get(0, BigDecimal.class)
            .subtract(low)
            .multiply(count)
            .divide(width, 0, RoundingMode.FLOOR);
    return steps.signum() < 0 ? 0 : Math.addExact(steps.min(count).longValue(), 1);
  }

  private static void checkBuckets(long count, boolean hasSoundNumbers) {
    if (count <= 0 || !hasSoundNumbers) {
      throw Functions.invalid(
          "width_bucket needs a number, two different bounds and a count above 0");
    }
  }

  /** A new number from 0 up to 1 for each row. */
  private record Uniform() implements ScalarFunction {
    @Override
    public String sqlName() {
      return "random";
    }

    @Override
    public Kernel kernel(Signature signature) {
      return new EachRow(
          (in, row, heap) -> Double.doubleToRawLongBits(ThreadLocalRandom.current().nextDouble()));
    }

    @Override
    public Failure failure(Signature signature) {
      return Failure.NONE;
    }

    @Override
    public double cost(Signature signature) {
      return 5;
    }

    @Override
    public boolean isDeterministic() {
      return false;
    }
  }
}
