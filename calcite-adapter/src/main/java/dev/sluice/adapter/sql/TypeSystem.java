package dev.sluice.adapter.sql;

import dev.sluice.rules.catalog.SluiceTypes;
import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Type;
import java.math.RoundingMode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeSystemImpl;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/**
 * The limits of types, and the types of sums, averages, products and quotients. A quotient has more
 * places than its type here says until it is delivered: see {@link NumericType}.
 */
final class TypeSystem extends RelDataTypeSystemImpl {
  static final TypeSystem INSTANCE = new TypeSystem();

  private static final int MAX_DIGITS = Decimals.MAX_PRECISION;
  private static final int MICROSECOND_DIGITS = 6;

  /** A quotient has at least the first number of places, and up to the second if they fit. */
  private static final int MIN_QUOTIENT_SCALE = 6;

  private static final int WANTED_QUOTIENT_SCALE = 10;

  /**
   * The places of factors add up, and a few quotients would leave no room before the point. Past
   * the first number of places, a product that may need that room is rounded to the second.
   */
  private static final int MAX_EXACT_PRODUCT_SCALE = 28;

  private static final int ROUNDED_PRODUCT_SCALE = 20;

  private TypeSystem() {}

  @Override
  public int getMaxPrecision(SqlTypeName name) {
    if (name == SqlTypeName.DECIMAL) {
      return MAX_DIGITS;
    }
    return hasFraction(name) ? MICROSECOND_DIGITS : super.getMaxPrecision(name);
  }

  @Override
  public int getDefaultPrecision(SqlTypeName name) {
    return hasFraction(name) ? MICROSECOND_DIGITS : super.getDefaultPrecision(name);
  }

  @Override
  public int getMaxScale(SqlTypeName name) {
    return name == SqlTypeName.DECIMAL ? MAX_DIGITS : super.getMaxScale(name);
  }

  @Override
  public RoundingMode roundingMode() {
    return RoundingMode.HALF_UP;
  }

  @Override
  public boolean shouldConvertRaggedUnionTypesToVarying() {
    return true;
  }

  @Override
  public RelDataType deriveSumType(RelDataTypeFactory types, RelDataType argument) {
    Type type = NumericType.declared(argument);
    if (type.equals(Type.BIGINT) || (type.isInteger() && argument instanceof NumericType)) {
      return NumericType.whole(Type.BIGINT);
    }
    if (type.kind() == Type.Kind.DECIMAL) {
      type = Type.decimal(MAX_DIGITS, type.scale());
      if (argument instanceof NumericType) {
        return NumericType.quotient(argument.getScale(), type, NumericType.leadingZeros(argument));
      }
    } else if (SqlTypes.isNumber(type)) {
      type = type.isInteger() ? Type.BIGINT : Type.DOUBLE;
    } else if (type.equals(Type.INTERVAL_MICROS)) {
      type = Type.INTERVAL_DAY_TIME;
    }
    return SluiceTypes.toCalcite(type, types);
  }

  @Override
  public RelDataType deriveAvgAggType(RelDataTypeFactory types, RelDataType argument) {
    Type type = NumericType.declared(argument);
    if (type.kind() == Type.Kind.DECIMAL) {
      int places =
          Math.max(argument.getScale(), WANTED_QUOTIENT_SCALE) + Numerics.SIGNIFICANT_DIGITS;
      return NumericType.quotient(
          places,
          quotient(SqlTypes.wholeDigits(type), type.scale()),
          NumericType.leadingZeros(argument));
    }
    if (SqlTypes.isNumber(type)) {
      type = Type.DOUBLE;
    } else if (type.isInterval()) {
      type = type.commonInterval(Type.INTERVAL_DAY_TIME);
    }
    return SluiceTypes.toCalcite(type, types);
  }

  @Override
  public @Nullable RelDataType deriveDecimalDivideType(
      RelDataTypeFactory types, RelDataType dividend, RelDataType divisor) {
    if (super.deriveDecimalDivideType(types, dividend, divisor) == null) {
      return null;
    }
    Type left = SluiceTypes.toRuntime(dividend);
    Type right = SluiceTypes.toRuntime(divisor);
    int wholeDigits = SqlTypes.wholeDigits(left) + right.scale();
    if (SqlTypes.wholeDigits(right) + right.scale() == MAX_DIGITS) {
      // The divisor is a sum, say. Its type tells nothing of its size, and a share needs places.
      wholeDigits = Math.min(wholeDigits, MAX_DIGITS - WANTED_QUOTIENT_SCALE);
    }
    return SluiceTypes.toCalcite(quotient(wholeDigits, left.scale()), types);
  }

  @Override
  public @Nullable RelDataType deriveDecimalMultiplyType(
      RelDataTypeFactory types, RelDataType first, RelDataType second) {
    RelDataType exact = super.deriveDecimalMultiplyType(types, first, second);
    if (exact == null || exact.getScale() <= MAX_EXACT_PRODUCT_SCALE) {
      return exact;
    }
    int wholeDigits =
        SqlTypes.wholeDigits(SluiceTypes.toRuntime(first))
            + SqlTypes.wholeDigits(SluiceTypes.toRuntime(second));
    int scale =
        Math.min(exact.getScale(), Math.max(ROUNDED_PRODUCT_SCALE, MAX_DIGITS - wholeDigits));
    return SluiceTypes.toCalcite(Type.decimal(exact.getPrecision(), scale), types);
  }

  private static Type quotient(int wholeDigits, int dividendScale) {
    int fitting = Math.min(WANTED_QUOTIENT_SCALE, MAX_DIGITS - wholeDigits);
    int scale = Math.max(dividendScale, Math.max(MIN_QUOTIENT_SCALE, fitting));
    return Type.decimal(Math.min(MAX_DIGITS, wholeDigits + scale), scale);
  }

  private static boolean hasFraction(SqlTypeName name) {
    return name != SqlTypeName.DATE && SqlTypeName.DATETIME_TYPES.contains(name);
  }
}
