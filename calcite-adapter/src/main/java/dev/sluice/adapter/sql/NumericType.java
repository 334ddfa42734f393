package dev.sluice.adapter.sql;

import dev.sluice.rules.catalog.SluiceTypes;
import dev.sluice.runtime.expr.kernel.Exact;
import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Type;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.type.AbstractSqlType;
import org.apache.calcite.sql.type.SqlTypeName;

/**
 * The type of an exact number that in PostgreSQL is a {@code numeric} of no fixed scale. It is
 * computed in one of the runtime's types and delivered, as a result or as text, in another.
 *
 * <ul>
 *   <li>A <em>whole</em> one, such as a sum of BIGINT, is an integer in both. It differs from other
 *       integers only in that dividing it keeps the fraction.
 *   <li>A <em>quotient</em> is computed in {@link Type#quotient}, and rounded once, on delivery.
 * </ul>
 *
 * <p>Being a Calcite type, it follows its value through sub-queries, views, joins and windows. The
 * planner sees only the type that is computed.
 */
final class NumericType extends AbstractSqlType {
  private final Type computed;
  private final Type declared;
  private final int leadingZeros;

  private NumericType(Type computed, Type declared, int leadingZeros, boolean nullable) {
    super(SqlTypeName.valueOf(computed.kind().name()), nullable, null);
    this.computed = computed;
    this.declared = declared;
    this.leadingZeros = leadingZeros;
    computeDigest();
  }

  static NumericType whole(Type integer) {
    return new NumericType(integer, integer, 0, true);
  }

  /**
   * A quotient that is computed to some places.
   *
   * @param declared its type by the rules of {@link TypeSystem}
   * @param leadingZeros how far its large divisors can push its first digit behind the point
   */
  static NumericType quotient(int places, Type declared, int leadingZeros) {
    return new NumericType(Type.quotient(places), declared, leadingZeros, true);
  }

  /** The type from which those of further results are derived; of a plain type, that itself. */
  static Type declared(RelDataType type) {
    return type instanceof NumericType numeric ? numeric.declared : SluiceTypes.toRuntime(type);
  }

  static int leadingZeros(RelDataType type) {
    return type instanceof NumericType numeric ? numeric.leadingZeros : 0;
  }

  /** The declared type; but a quotient that would vanish in it gets all the places that fit. */
  static Type delivered(RelDataType type) {
    Type declared = declared(type);
    if (leadingZeros(type) <= declared.scale()) {
      return declared;
    }
    int wholeDigits = SqlTypes.wholeDigits(declared);
    int places =
        Math.max(declared.scale(), Math.min(type.getScale(), Decimals.MAX_PRECISION - wholeDigits));
    return Type.decimal(wholeDigits + places, places);
  }

  NumericType withNullability(boolean nullable) {
    return new NumericType(computed, declared, leadingZeros, nullable);
  }

  @Override
  public int getPrecision() {
    return Exact.digits(computed);
  }

  @Override
  public int getScale() {
    return computed.scale();
  }

  @Override
  protected void generateTypeString(StringBuilder text, boolean withDetail) {
    text.append("NUMERIC(" + computed + " AS " + declared + ", " + leadingZeros + ")");
  }
}
