package dev.sluice.rules.function;

import java.util.List;
import java.util.Objects;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.ExplicitOperatorBinding;
import org.apache.calcite.sql.SqlBinaryOperator;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOperatorBinding;
import org.apache.calcite.sql.type.OperandTypes;
import org.apache.calcite.sql.type.SqlTypeUtil;

/**
 * One of + - * / % and ||, on the operands that PostgreSQL allows. Arithmetic on numbers gets its
 * type from the type system, as the standard operator's does; all else from {@link Functions}.
 */
final class InfixOperator extends SqlBinaryOperator {
  InfixOperator(SqlOperator standard) {
    super(
        standard.getName(),
        standard.getKind(),
        standard.getLeftPrec(),
        true,
        binding -> result(standard, binding),
        null,
        OperandTypes.ANY_ANY);
  }

  private static RelDataType result(SqlOperator standard, SqlOperatorBinding binding) {
    List<RelDataType> numbers = asNumbers(binding);
    if (numbers.isEmpty()) {
      return CallTypes.result(binding);
    }
    RelDataType type =
        standard.getKind() == SqlKind.MOD
            ? Objects.requireNonNull(binding.getTypeFactory().leastRestrictive(numbers))
            : standard.inferReturnType(
                new ExplicitOperatorBinding(binding.getTypeFactory(), standard, numbers));
    return binding.getTypeFactory().createTypeWithNullability(type, true);
  }

  /**
   * The operands' types if this is arithmetic on numbers, otherwise none. A NULL, a parameter or a
   * quoted literal takes the type of the number on the other side.
   */
  private static List<RelDataType> asNumbers(SqlOperatorBinding binding) {
    if (!binding.getOperator().getKind().belongsTo(SqlKind.BINARY_ARITHMETIC)) {
      return List.of();
    }
    RelDataType left = binding.getOperandType(adapts(binding, 0) ? 1 : 0);
    RelDataType right = binding.getOperandType(adapts(binding, 1) ? 0 : 1);
    return SqlTypeUtil.isNumeric(left) && SqlTypeUtil.isNumeric(right)
        ? List.of(left, right)
        : List.of();
  }

  private static boolean adapts(SqlOperatorBinding binding, int index) {
    RelDataType type = binding.getOperandType(index);
    return CallTypes.isUntyped(type)
        || (SqlTypeUtil.isCharacter(type) && binding.isOperandLiteral(index, false));
  }
}
