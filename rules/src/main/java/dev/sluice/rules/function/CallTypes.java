package dev.sluice.rules.function;

import dev.sluice.rules.catalog.SluiceTypes;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.function.Functions;
import dev.sluice.runtime.vector.Type;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCallBinding;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.runtime.CalciteContextException;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCallBinding;
import org.apache.calcite.sql.SqlCharStringLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNumericLiteral;
import org.apache.calcite.sql.SqlOperatorBinding;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorScope;

/**
 * Answers Calcite's questions about the types of a call, by building the runtime's expression for
 * it on stand-ins for the operands. So the validator accepts exactly what the runtime can compute.
 */
final class CallTypes {
  private static final Expr UNTYPED = new Expr.Constant(null, Type.VARCHAR);

  private CallTypes() {}

  /** The type of the result. Fails, at the call's place in the statement, if there is none. */
  static RelDataType result(SqlOperatorBinding binding) {
    try {
      Type type = Functions.call(name(binding), standIns(binding)).type();
      return SluiceTypes.toCalcite(type, binding.getTypeFactory());
    } catch (SluiceException e) {
      throw placed(e, binding);
    }
  }

  /** Gives types to the parameters and NULLs among the operands. */
  static void inferOperands(SqlCallBinding binding, RelDataType result, RelDataType[] operands) {
    List<Expr> standIns = standIns(binding);
    for (int i = 0; i < operands.length; i++) {
      operands[i] = binding.getOperandType(i);
      if (isUntyped(operands[i])) {
        try {
          Type type = Functions.argumentType(name(binding), standIns, i);
          operands[i] = SluiceTypes.toCalcite(type, binding.getTypeFactory());
        } catch (SluiceException e) {
          throw placed(e, binding);
        }
      }
    }
  }

  /** Derives a call's type without Calcite's search for overloads, and without its casts. */
  static RelDataType derive(SqlValidator validator, SqlValidatorScope scope, SqlCall call) {
    call.getOperandList().forEach(operand -> validator.deriveType(scope, operand));
    return call.getOperator().inferReturnType(new SqlCallBinding(validator, scope, call));
  }

  static boolean isUntyped(RelDataType type) {
    return type.getSqlTypeName() == SqlTypeName.NULL
        || type.getSqlTypeName() == SqlTypeName.UNKNOWN;
  }

  private static String name(SqlOperatorBinding binding) {
    return binding.getOperator().getName().toLowerCase(Locale.ROOT);
  }

  private static List<Expr> standIns(SqlOperatorBinding binding) {
    return IntStream.range(0, binding.getOperandCount())
        .mapToObj(i -> standIn(binding, i))
        .toList();
  }

  /** A literal as it is, since its value can decide a type; otherwise a column of the same type. */
  private static Expr standIn(SqlOperatorBinding binding, int index) {
    RelDataType declared = binding.getOperandType(index);
    if (isUntyped(declared)) {
      return UNTYPED;
    }
    Type type = SluiceTypes.toRuntime(declared);
    if (binding instanceof RexCallBinding rex
        && rex.operands().get(index) instanceof RexLiteral literal) {
      return Literals.lower(literal);
    }
    SqlNode operand = binding instanceof SqlCallBinding sql ? sql.operand(index) : null;
    if (operand instanceof SqlCharStringLiteral text) {
      return new Expr.Constant(text.getValueAs(String.class), Type.VARCHAR);
    }
    return operand instanceof SqlNumericLiteral number && type.isInteger()
        ? Literals.lower(number.getValueAs(BigDecimal.class), type)
        : new Expr.Column(index, type);
  }

  private static RuntimeException placed(SluiceException e, SqlOperatorBinding binding) {
    if (!(binding instanceof SqlCallBinding sql)) {
      return e;
    }
    SqlParserPos place = sql.getCall().getParserPosition();
    return new CalciteContextException(
        e.getMessage(),
        e,
        place.getLineNum(),
        place.getColumnNum(),
        place.getEndLineNum(),
        place.getEndColumnNum());
  }
}
