package dev.sluice.adapter.sql;

import dev.sluice.rules.catalog.SluiceTypes;
import dev.sluice.runtime.expr.kernel.Exact;
import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Type;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;

/**
 * Types calls, so that a {@link NumericType} arises, and is passed on, where PostgreSQL has a
 * {@code numeric}.
 *
 * <p>With {@code rate} a DECIMAL(6, 4), {@code rate / 365} can be as small as 0.0001 / 999. Its
 * first digit may so be in the 7th place, and it is computed to 27. It is declared as DECIMAL(12,
 * 10), and that is what a client gets, unless the query goes on to compute with it.
 */
final class Numerics {
  /** PostgreSQL keeps from 16 to 20, by how the number falls into its groups of four digits. */
  static final int SIGNIFICANT_DIGITS = 20;

  private static final Set<String> ROUNDING =
      Set.of("round", "trunc", "truncate", "floor", "ceil", "ceiling");

  /** With the rounding functions, these give no integer in PostgreSQL, whatever they are given. */
  private static final Set<String> NEVER_INTEGER = Set.of("date_part", "datepart", "sign", "div");

  /** These give an integer only if all their arguments are. */
  private static final Set<String> AS_ARGUMENTS =
      Set.of(
          "+",
          "-",
          "*",
          "%",
          "mod",
          "abs",
          "gcd",
          "lcm",
          "coalesce",
          "nullif",
          "greatest",
          "least");

  private final SqlTypes types;
  private final RexBuilder rex;
  private final TypeUnifier coercion;

  Numerics(Binder binder) {
    this.types = binder.types;
    this.rex = binder.rex;
    this.coercion = binder.coercion;
  }

  RexNode call(SqlOperator operator, List<RexNode> arguments) {
    String name = operator.getName().toLowerCase(Locale.ROOT);
    boolean anyNumeric = arguments.stream().anyMatch(a -> a.getType() instanceof NumericType);
    Type declared = derive(operator, arguments.stream().map(this::asDeclared).toList());
    boolean divides = operator.kind == SqlKind.DIVIDE;
    if (divides && anyNumeric && declared.isInteger()) {
      Type dividend = Type.decimal(Exact.digits(TypeUnifier.typeOf(arguments.get(0))), 0);
      return call(operator, List.of(coercion.cast(arguments.get(0), dividend), arguments.get(1)));
    }
    if (declared.equals(Type.VARCHAR) && !name.equals("to_char")) {
      return rex.makeCall(
          types.of(declared), operator, arguments.stream().map(coercion::deliver).toList());
    }
    RelDataType type = types.of(declared);
    if (declared.kind() == Type.Kind.DECIMAL) {
      if (divides) {
        type = quotient(declared, arguments.get(0), arguments.get(1));
      } else if (anyNumeric
          && arguments.stream().anyMatch(a -> TypeUnifier.typeOf(a).isQuotient())) {
        type = ofQuotients(operator, ROUNDING.contains(name), declared, arguments);
      } else if (operator.kind == SqlKind.MOD
          && arguments.stream().anyMatch(a -> TypeUnifier.typeOf(a).scale() > declared.scale())) {
        // Of two types of 38 digits, Calcite takes the one with fewer places. But a remainder has
        // the places of both operands, and no more whole digits than either.
        int places =
            arguments.stream().mapToInt(a -> TypeUnifier.typeOf(a).scale()).max().orElseThrow();
        type = types.of(declared.widest(places));
      }
    } else if (declared.isInteger()
        && (ROUNDING.contains(name)
            || NEVER_INTEGER.contains(name)
            || (anyNumeric && AS_ARGUMENTS.contains(name)))) {
      type = NumericType.whole(declared);
    }
    return rex.makeCall(type, operator, arguments);
  }

  private static RelDataType quotient(Type declared, RexNode dividend, RexNode divisor) {
    int shrinks = Math.max(0, wholeDigits(divisor));
    int places =
        TypeUnifier.typeOf(dividend).scale()
            + Math.min(exactPlaces(divisor), shrinks + SIGNIFICANT_DIGITS);
    int zeros = Math.max(NumericType.leadingZeros(dividend.getType()), 1 - wholeDigits(dividend));
    // A DECIMAL(15, 2) is declared with digits to spare, but a BIGINT is chosen for large numbers.
    boolean isLarge = divisor instanceof RexLiteral || shrinks >= Exact.digits(Type.BIGINT);
    return NumericType.quotient(places, declared, zeros + (isLarge ? shrinks : 0));
  }

  /**
   * The places that a divisor such as 100 or 8 adds, after which every quotient ends. So few keep a
   * percentage in a word. For other divisors there is no such number.
   */
  private static int exactPlaces(RexNode divisor) {
    if (divisor instanceof RexLiteral literal
        && literal.getValue() instanceof BigDecimal value
        && value.signum() != 0) {
      BigDecimal inverse = BigDecimal.ONE.divide(value, MathContext.DECIMAL128);
      if (inverse.multiply(value).compareTo(BigDecimal.ONE) == 0) {
        return Math.max(0, inverse.stripTrailingZeros().scale());
      }
    }
    return Integer.MAX_VALUE;
  }

  private RelDataType ofQuotients(
      SqlOperator operator, boolean rounds, Type declared, List<RexNode> arguments) {
    boolean multiplies = operator.kind == SqlKind.TIMES;
    int places = 0;
    int zeros = 0;
    for (RexNode argument : arguments) {
      int ownPlaces = TypeUnifier.typeOf(argument).scale();
      int ownZeros = NumericType.leadingZeros(argument.getType());
      places = multiplies ? places + ownPlaces : Math.max(places, ownPlaces);
      zeros = multiplies ? zeros + ownZeros : Math.max(zeros, ownZeros);
    }
    if (rounds && (arguments.size() == 1 || RexUtil.isConstant(arguments.get(1)))) {
      // The places that are asked for are delivered.
      places = Math.max(declared.scale(), derive(operator, arguments).scale());
      int digits = Math.min(Decimals.MAX_PRECISION, SqlTypes.wholeDigits(declared) + places);
      return types.of(Type.decimal(digits, places));
    }
    return NumericType.quotient(places, declared, zeros);
  }

  /** Of a literal, those that it has, which for 0.001 are -2; otherwise the most for its type. */
  private static int wholeDigits(RexNode number) {
    if (number instanceof RexLiteral literal && literal.getValue() instanceof BigDecimal value) {
      return value.precision() - value.scale();
    }
    return Math.max(1, SqlTypes.wholeDigits(NumericType.declared(number.getType())));
  }

  private Type derive(SqlOperator operator, List<RexNode> arguments) {
    return SluiceTypes.toRuntime(rex.deriveReturnType(operator, arguments));
  }

  /** A stand-in, for deriving a type. */
  private RexNode asDeclared(RexNode argument) {
    return argument.getType() instanceof NumericType
        ? new RexInputRef(0, types.of(NumericType.declared(argument.getType())))
        : argument;
  }
}
