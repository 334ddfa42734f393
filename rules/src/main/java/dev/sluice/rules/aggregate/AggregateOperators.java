package dev.sluice.rules.aggregate;

import java.util.List;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOperatorBinding;
import org.apache.calcite.sql.fun.SqlBasicAggFunction;
import org.apache.calcite.sql.fun.SqlLibraryOperators;
import org.apache.calcite.sql.type.OperandTypes;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;

/** The aggregate functions that Sluice offers beyond Calcite's standard table. */
public final class AggregateOperators {
  private static final SqlAggFunction MEDIAN =
      SqlBasicAggFunction.create(
          "MEDIAN",
          SqlKind.OTHER_FUNCTION,
          AggregateOperators::interpolatedType,
          OperandTypes.NUMERIC.or(OperandTypes.DATETIME).or(OperandTypes.INTERVAL));

  /** Every one of them, for an operator table. */
  public static final List<SqlOperator> ALL =
      List.of(
          SqlLibraryOperators.BOOL_AND,
          SqlLibraryOperators.BOOL_OR,
          SqlLibraryOperators.STRING_AGG,
          SqlLibraryOperators.MIN_BY,
          SqlLibraryOperators.MAX_BY,
          SqlBasicAggFunction.create(
              "COUNT_IF", SqlKind.OTHER_FUNCTION, ReturnTypes.BIGINT, OperandTypes.BOOLEAN),
          MEDIAN,
          ofPairs("CORR"),
          ofPairs("REGR_AVGX"),
          ofPairs("REGR_AVGY"),
          ofPairs("REGR_SXY"),
          ofPairs("REGR_SLOPE"),
          ofPairs("REGR_INTERCEPT"),
          ofPairs("REGR_R2"));

  private AggregateOperators() {}

  private static SqlAggFunction ofPairs(String name) {
    return SqlBasicAggFunction.create(
        name,
        SqlKind.OTHER_FUNCTION,
        binding -> nullable(binding, binding.getTypeFactory().createSqlType(SqlTypeName.DOUBLE)),
        OperandTypes.NUMERIC_NUMERIC);
  }

  /** A type that can hold a value between two of the argument's. */
  private static RelDataType interpolatedType(SqlOperatorBinding binding) {
    RelDataType type = binding.getOperandType(0);
    if (SqlTypeUtil.isNumeric(type)) {
      type = binding.getTypeFactory().createSqlType(SqlTypeName.DOUBLE);
    } else if (type.getSqlTypeName() == SqlTypeName.DATE) {
      type = binding.getTypeFactory().createSqlType(SqlTypeName.TIMESTAMP);
    }
    return nullable(binding, type);
  }

  private static RelDataType nullable(SqlOperatorBinding binding, RelDataType type) {
    return binding.getTypeFactory().createTypeWithNullability(type, true);
  }
}
