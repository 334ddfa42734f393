package dev.sluice.rules.function;

import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.expr.function.Coercion;
import dev.sluice.runtime.expr.function.Functions;
import dev.sluice.runtime.expr.kernel.Exact;
import dev.sluice.runtime.vector.Type;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlLikeOperator;
import org.apache.calcite.sql.fun.SqlPosixRegexOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;

/**
 * Translates arithmetic and function calls. Besides Sluice's own operators it knows Calcite's
 * standard ones, which rules and host applications make.
 */
final class FunctionCalls {
  /** Standard functions that mean what Sluice's function of the same name does. */
  private static final Set<String> SAME_MEANING =
      Set.of(
          "abs",
          "acos",
          "ascii",
          "asin",
          "atan",
          "atan2",
          "cbrt",
          "char_length",
          "character_length",
          "cos",
          "cot",
          "degrees",
          "exp",
          "initcap",
          "ln",
          "log10",
          "lower",
          "nullif",
          "octet_length",
          "overlay",
          "pi",
          "power",
          "radians",
          "replace",
          "round",
          "sign",
          "sin",
          "sqrt",
          "substring",
          "tan",
          "truncate",
          "upper",
          "||");

  private FunctionCalls() {}

  static Expr lower(RexCall call, Type type) {
    SqlOperator operator = call.getOperator();
    List<RexNode> operands = call.getOperands();

    if (operator instanceof LibraryFunction) {
      return byName(operator, operands);
    }
    return switch (call.getKind()) {
      case PLUS, CHECKED_PLUS -> arithmetic(Op.ADD, call, type);
      case MINUS, CHECKED_MINUS -> arithmetic(Op.SUBTRACT, call, type);
      case TIMES, CHECKED_TIMES -> arithmetic(Op.MULTIPLY, call, type);
      case DIVIDE, CHECKED_DIVIDE -> arithmetic(Op.DIVIDE, call, type);
      case MOD -> arithmetic(Op.MOD, call, type);
      case MINUS_PREFIX, CHECKED_MINUS_PREFIX -> Functions.call("-", operand(call, 0));
      case PLUS_PREFIX -> operand(call, 0);
      case LIKE, SIMILAR -> like(call);
      case POSIX_REGEX_CASE_SENSITIVE, POSIX_REGEX_CASE_INSENSITIVE -> regex(call);
      default -> standard(call);
    };
  }

  private static Expr standard(RexCall call) {
    SqlOperator operator = call.getOperator();
    List<RexNode> operands = call.getOperands();
    SqlKind kind = call.getKind();
    if (kind == SqlKind.EXTRACT) {
      String field = symbol(operands.get(0));
      return field.equals("second")
          ? Functions.call("second", operand(call, 1))
          : Functions.call("date_part", text(field), operand(call, 1));
    } else if (kind == SqlKind.TRIM) {
      String side = symbol(operands.get(0));
      String name = side.equals("leading") ? "ltrim" : side.equals("trailing") ? "rtrim" : "btrim";
      return Functions.call(name, operand(call, 2), operand(call, 1));
    } else if (kind == SqlKind.POSITION && operands.size() == 2) {
      return Functions.call("strpos", operand(call, 1), operand(call, 0));
    } else if ((kind == SqlKind.FLOOR || kind == SqlKind.CEIL) && operands.size() == 1) {
      return byName(operator, operands);
    } else if (operator instanceof InfixOperator || isStandard(operator)) {
      return byName(operator, operands);
    }
    throw SluiceException.unsupported(operator.getName());
  }

  private static boolean isStandard(SqlOperator operator) {
    return SAME_MEANING.contains(operator.getName().toLowerCase(Locale.ROOT))
        && SqlStdOperatorTable.instance().getOperatorList().contains(operator);
  }

  private static Expr byName(SqlOperator operator, List<RexNode> operands) {
    return Functions.call(
        operator.getName().toLowerCase(Locale.ROOT), RexLowering.translate(operands));
  }

  private static Expr arithmetic(Op op, RexCall call, Type type) {
    Expr left = operand(call, 0);
    Expr right = operand(call, 1);
    if (type.equals(Type.INTERVAL_MONTHS)
        && left.type().kind() != Type.Kind.INTERVAL_MONTHS
        && op == Op.SUBTRACT) {
      throw SluiceException.unsupported("the difference of two times in months");
    }
    if (type.equals(Type.INTERVAL_MICROS) && left.type().equals(Type.DATE)) {
      left = Exprs.cast(left, Type.TIMESTAMP);
    }
    return isNumeric(left) && isNumeric(right) && (Exact.isNumber(type) || type.isFloating())
        ? Coercion.arithmetic(op, left, right, type)
        : Functions.call(op.sqlName(), left, right);
  }

  /** Text counts, because a quoted literal may stand for a number. */
  private static boolean isNumeric(Expr operand) {
    Type type = operand.type();
    return Exact.isNumber(type) || type.isFloating() || type.isText();
  }

  private static Expr like(RexCall call) {
    SqlLikeOperator operator = (SqlLikeOperator) call.getOperator();
    String name =
        call.getKind() == SqlKind.SIMILAR
            ? "similar"
            : operator.isCaseSensitive() ? "like" : "ilike";
    return negateIf(
        operator.isNegated(), Functions.call(name, RexLowering.translate(call.getOperands())));
  }

  private static Expr regex(RexCall call) {
    Expr flags = text(call.getKind() == SqlKind.POSIX_REGEX_CASE_SENSITIVE ? "" : "i");
    Expr match = Functions.call("regexp_like", operand(call, 0), operand(call, 1), flags);
    return negateIf(
        ((SqlPosixRegexOperator) call.getOperator()).getName().startsWith("NEGATED"), match);
  }

  private static Expr negateIf(boolean negated, Expr test) {
    return negated ? Exprs.test(Op.NOT, test) : test;
  }

  private static Expr operand(RexCall call, int index) {
    return RexLowering.translate(call.getOperands().get(index));
  }

  private static String symbol(RexNode flag) {
    return String.valueOf(((RexLiteral) flag).getValue()).toLowerCase(Locale.ROOT);
  }

  private static Expr text(String value) {
    return new Expr.Constant(value, Type.VARCHAR);
  }
}
