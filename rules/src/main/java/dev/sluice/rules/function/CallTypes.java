package dev.sluice.rules.function;

import dev.sluice.rules.catalog.SluiceTypes;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.function.Functions;
import dev.sluice.runtime.vector.Type;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCallBinding;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.sql.SqlOperatorBinding;
import org.apache.calcite.sql.type.SqlTypeName;

/**
 * Finds the type of a call by building the runtime's expression for it, on stand-ins for the
 * operands. So a statement is accepted exactly if the runtime can compute it.
 */
final class CallTypes {
  private static final Expr UNTYPED = new Expr.Constant(null, Type.VARCHAR);

  private CallTypes() {}

  /** Fails, naming the forms that exist, if the operands fit none. */
  static RelDataType result(SqlOperatorBinding binding) {
    String name = binding.getOperator().getName().toLowerCase(Locale.ROOT);
    List<Expr> standIns =
        IntStream.range(0, binding.getOperandCount()).mapToObj(i -> standIn(binding, i)).toList();
    return SluiceTypes.toCalcite(Functions.call(name, standIns).type(), binding.getTypeFactory());
  }

  static boolean isUntyped(RelDataType type) {
    return type.getSqlTypeName() == SqlTypeName.NULL
        || type.getSqlTypeName() == SqlTypeName.UNKNOWN;
  }

  /** A literal as it is, since its value can decide a type; otherwise a column of the same type. */
  private static Expr standIn(SqlOperatorBinding binding, int index) {
    RelDataType declared = binding.getOperandType(index);
    if (isUntyped(declared)) {
      return UNTYPED;
    }
    return binding instanceof RexCallBinding call
            && call.operands().get(index) instanceof RexLiteral literal
        ? Literals.lower(literal)
        : new Expr.Column(index, SluiceTypes.toRuntime(declared));
  }
}
