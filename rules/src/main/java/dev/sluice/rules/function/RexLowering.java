package dev.sluice.rules.function;

import dev.sluice.rules.catalog.SluiceTypes;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.expr.Simplifier;
import dev.sluice.runtime.expr.cast.Casts;
import dev.sluice.runtime.expr.function.Coercion;
import dev.sluice.runtime.expr.function.Functions;
import dev.sluice.runtime.expr.function.TryCast;
import dev.sluice.runtime.expr.kernel.Failure;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.Sarg;

/**
 * Translates Calcite's row expressions to the runtime's. Every node comes out with the type that it
 * declares, so the answer follows whichever type system derived it.
 */
public final class RexLowering {
  private static final Map<SqlKind, Op> COMPARISONS =
      Map.of(
          SqlKind.EQUALS, Op.EQUAL,
          SqlKind.NOT_EQUALS, Op.NOT_EQUAL,
          SqlKind.LESS_THAN, Op.LESS,
          SqlKind.LESS_THAN_OR_EQUAL, Op.LESS_OR_EQUAL,
          SqlKind.GREATER_THAN, Op.GREATER,
          SqlKind.GREATER_THAN_OR_EQUAL, Op.GREATER_OR_EQUAL,
          SqlKind.IS_NOT_DISTINCT_FROM, Op.NOT_DISTINCT);

  private RexLowering() {}

  /** The simplified expression, whose columns are the node's input references. */
  public static Expr lower(RexNode node) {
    return Simplifier.simplify(translate(node));
  }

  /** The runtime's operator for a kind of comparison. */
  public static Op comparison(SqlKind kind) {
    return Objects.requireNonNull(COMPARISONS.get(kind));
  }

  /** Whether some row could raise an error. */
  public static boolean canFail(RexNode node) {
    return failure(node) != Failure.NONE;
  }

  /** The worst that some row could cause. What cannot be translated counts as an error. */
  public static Failure failure(RexNode node) {
    try {
      return node instanceof RexCall ? Exprs.failure(lower(node)) : Failure.NONE;
    } catch (SluiceException e) {
      return Failure.ERROR;
    }
  }

  static Expr translate(RexNode node) {
    Type type = SluiceTypes.toRuntime(node.getType());
    if (node instanceof RexInputRef input) {
      return new Expr.Column(input.getIndex(), type);
    } else if (node instanceof RexLiteral literal) {
      return Literals.lower(literal);
    } else if (node instanceof RexDynamicParam parameter) {
      return new Expr.Parameter(parameter.getIndex(), type);
    } else if (node instanceof RexCall call) {
      return Coercion.cast(call(call, type), type);
    }
    throw SluiceException.unsupported("the expression " + node);
  }

  static List<Expr> translate(List<RexNode> nodes) {
    return nodes.stream().map(RexLowering::translate).toList();
  }

  private static Expr call(RexCall call, Type type) {
    Op comparison = COMPARISONS.get(call.getKind());
    if (comparison != null) {
      return compare(comparison, call);
    }
    return switch (call.getKind()) {
      case AND -> Exprs.and(castAll(call, Type.BOOLEAN));
      case OR -> Exprs.or(castAll(call, Type.BOOLEAN));
      case NOT -> not(condition(call));
      case IS_NULL -> Exprs.test(Op.IS_NULL, first(call));
      case IS_NOT_NULL -> Exprs.test(Op.IS_NOT_NULL, first(call));
      case IS_TRUE -> isTrue(condition(call));
      case IS_NOT_TRUE -> not(isTrue(condition(call)));
      case IS_FALSE -> isTrue(not(condition(call)));
      case IS_NOT_FALSE -> not(isTrue(not(condition(call))));
      case IS_DISTINCT_FROM -> not(compare(Op.NOT_DISTINCT, call));
      case CASE -> branches(call, type);
      case COALESCE -> new Expr.Coalesce(castAll(call, type), type);
      case SEARCH -> search(call);
      case CAST, CAST_NOT_NULL -> limit(cast(first(call), type), call.getType());
      case SAFE_CAST -> limit(TryCast.of(first(call), type), call.getType());
      default -> FunctionCalls.lower(call, type);
    };
  }

  private static Expr first(RexCall call) {
    return translate(call.getOperands().get(0));
  }

  private static Expr condition(RexCall call) {
    return Coercion.cast(first(call), Type.BOOLEAN);
  }

  private static Expr not(Expr condition) {
    return Exprs.test(Op.NOT, condition);
  }

  private static Expr isTrue(Expr condition) {
    return Exprs.test(Op.IS_TRUE, condition);
  }

  private static Expr compare(Op op, RexCall call) {
    return Coercion.compare(op, first(call), translate(call.getOperands().get(1)));
  }

  private static List<Expr> castAll(RexCall call, Type type) {
    return call.getOperands().stream().map(each -> Coercion.cast(translate(each), type)).toList();
  }

  private static Expr branches(RexCall call, Type type) {
    List<Expr> operands = new ArrayList<>(translate(call.getOperands()));
    for (int i = 0; i < operands.size(); i++) {
      boolean isCondition = i % 2 == 0 && i + 1 < operands.size();
      operands.set(i, Coercion.cast(operands.get(i), isCondition ? Type.BOOLEAN : type));
    }
    return new Expr.Case(operands, type);
  }

  private static Expr search(RexCall call) {
    RexLiteral ranges = (RexLiteral) call.getOperands().get(1);
    Sarg<?> sarg = Objects.requireNonNull(ranges.getValueAs(Sarg.class));
    return new Searches(first(call), SluiceTypes.toRuntime(ranges.getType())).lower(sarg);
  }

  /** A cast that does not exist fails here, before the query starts. */
  private static Expr cast(Expr operand, Type type) {
    Expr cast = Coercion.cast(operand, type);
    if (cast instanceof Expr.Cast) {
      Casts.conversion(operand.type(), type);
    }
    return cast;
  }

  /** The runtime's text has no declared length, so a cast to VARCHAR(n) cuts it. */
  private static Expr limit(Expr value, RelDataType declared) {
    int length = declared.getPrecision();
    return SqlTypeName.CHAR_TYPES.contains(declared.getSqlTypeName()) && length >= 0
        ? Functions.call("left", value, new Expr.Constant(length, Type.INTEGER))
        : value;
  }
}
