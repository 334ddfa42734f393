package dev.sluice.runtime.expr.function;

import static dev.sluice.runtime.expr.function.Param.DECIMAL;
import static dev.sluice.runtime.expr.function.Param.DOUBLE;
import static dev.sluice.runtime.expr.function.Param.INT;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.expr.Simplifier;
import dev.sluice.runtime.expr.kernel.EachRow;
import dev.sluice.runtime.expr.kernel.Exact;
import dev.sluice.runtime.expr.kernel.Failure;
import dev.sluice.runtime.expr.kernel.Kernel;
import dev.sluice.runtime.expr.kernel.Signature;
import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.WideDecimal;
import java.math.RoundingMode;
import java.util.List;

/** Rounds numbers to some places after the point or, if that is negative, before it. */
final class Rounding {
  /** No number has digits this far from the point. */
  private static final int MAX_PLACES = 400;

  private Rounding() {}

  static void define(Functions table) {
    define(table, "round", RoundingMode.HALF_UP);
    define(table, "trunc truncate", RoundingMode.DOWN);
    define(table, "ceil ceiling", RoundingMode.CEILING);
    define(table, "floor", RoundingMode.FLOOR);
  }

  private static void define(Functions table, String names, RoundingMode mode) {
    Builtin ofExact =
        table.builtin(
            names.split(" ", -1)[0],
            8,
            Failure.OVERFLOW,
            signature -> exactKernel(signature, mode));
    for (Param exact : List.of(INT, DECIMAL)) {
      table
          .define(names, exact, INT)
          .defaults(Coercion.integer(0))
          .as(
              a ->
                  mode == RoundingMode.HALF_UP && roundsQuotient(a)
                      ? new Expr.Call(Op.DIVIDE, a.get(0).operands(), exactType(a))
                      : new Expr.Call(ofExact, a, exactType(a)));
    }
    table
        .define(names, DOUBLE, INT)
        .defaults(Coercion.integer(0))
        .neverFails()
        .eachRow(
            Type.DOUBLE,
            (in, row, heap) ->
                Double.doubleToRawLongBits(round(in[0].getDouble(row), places(in[1], row), mode)));
  }

  /** A division rounds too, and is quicker the fewer places it has. */
  private static boolean roundsQuotient(List<Expr> arguments) {
    return arguments.get(0) instanceof Expr.Call call
        && call.function() == Op.DIVIDE
        && call.type().isQuotient()
        && arguments.get(1) instanceof Expr.Constant constant
        && constant.value() instanceof Number places
        && places.longValue() >= 0;
  }

  /** A decimal loses the places that a constant rounds away, and gains a digit for the carry. */
  private static Type exactType(List<Expr> arguments) {
    Type type = arguments.get(0).type();
    if (type.isInteger()) {
      return type;
    }
    int scale = type.scale();
    if (Simplifier.simplify(arguments.get(1)) instanceof Expr.Constant constant
        && constant.value() instanceof Number places) {
      scale = (int) Math.max(0, Math.min(scale, places.longValue()));
    }
    int precision = type.precision() - type.scale() + 1 + scale;
    return precision > Decimals.MAX_PRECISION ? type.widest(scale) : Type.decimal(precision, scale);
  }

  private static Kernel exactKernel(Signature signature, RoundingMode mode) {
    Type from = signature.type(0);
    Type to = signature.result();
    WideDecimal value = new WideDecimal();
    return new EachRow(
        (in, row, heap) -> {
          int places = Math.max(-Decimals.QUOTIENT_PRECISION, places(in[1], row));
          long word = in[0].get(row);
          int dropped = from.scale() - to.scale();
          if (places == to.scale()
              && dropped > 0
              && dropped <= Exact.MAX_POWER
              && Exact.isInline(from, word)) {
            return quotient(word, Exact.powerOfTen(dropped), mode);
          }
          value.set(from, word).round(Math.min(places, from.scale()), mode);
          return Exact.word(to, value, heap);
        });
  }

  private static long quotient(long word, long unit, RoundingMode mode) {
    return switch (mode) {
      case CEILING -> -Math.floorDiv(-word, unit);
      case FLOOR -> Math.floorDiv(word, unit);
      case DOWN -> word / unit;
      default -> Exact.divideRounding(word, unit);
    };
  }

  private static int places(Vector places, int row) {
    return (int) Math.max(-MAX_PLACES, Math.min(MAX_PLACES, places.get(row)));
  }

  private static double round(double value, int places, RoundingMode mode) {
    if (places == 0) {
      return whole(value, mode);
    }
    double unit = Math.pow(10, Math.abs(places));
    double rounded =
        places > 0 ? whole(value * unit, mode) / unit : whole(value / unit, mode) * unit;
    return Double.isFinite(rounded) ? rounded : places > 0 || !Double.isFinite(value) ? value : 0;
  }

  private static double whole(double value, RoundingMode mode) {
    double size = Math.abs(value);
    double below = Math.floor(size);
    return switch (mode) {
      case CEILING -> Math.ceil(value);
      case FLOOR -> Math.floor(value);
      case DOWN -> Math.copySign(below, value);
      default -> Math.copySign(size - below >= 0.5 ? below + 1 : below, value);
    };
  }
}
