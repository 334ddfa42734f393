package dev.sluice.rules.function;

import static java.util.Objects.requireNonNull;

import dev.sluice.rules.catalog.SluiceTypes;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.expr.cast.ValueText;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlBasicFunction;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.OperandTypes;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * Shows the runtime's expressions in Calcite's terms: the inverse of {@link RexLowering}. A
 * function that has no standard operator appears under its own name.
 */
public final class RexRaising {
  private final RexBuilder rex;
  private final List<RexNode> columns;
  private final Map<Expr, RexNode> raised = new IdentityHashMap<>();

  /**
   * Makes a translator for one row.
   *
   * @param columns what stands for each {@link Expr.Column}
   */
  public RexRaising(RexBuilder rex, List<RexNode> columns) {
    this.rex = rex;
    this.columns = columns;
  }

  /** For expressions over the columns of a node. */
  public static RexRaising over(RelNode input) {
    return new RexRaising(input.getCluster().getRexBuilder(), columns(input.getRowType(), 0));
  }

  /** References to the fields of a row that starts at some position. They are made on demand. */
  public static List<RexNode> columns(RelDataType row, int start) {
    return Util.transform(
        row.getFieldList(), field -> new RexInputRef(start + field.getIndex(), field.getType()));
  }

  /** What expressions share, their translations share too. */
  public RexNode raise(Expr expr) {
    RexNode node = raised.get(expr);
    if (node == null) {
      node = translate(expr);
      raised.put(expr, node);
    }
    return node;
  }

  public List<RexNode> raise(List<? extends Expr> exprs) {
    List<RexNode> nodes = new ArrayList<>();
    for (Expr expr : exprs) {
      nodes.add(raise(expr));
    }
    return nodes;
  }

  /** The conjunction of any number of conditions, in their order. */
  public RexNode and(List<RexNode> conditions) {
    return conditions.isEmpty() ? rex.makeLiteral(true) : flat(SqlStdOperatorTable.AND, conditions);
  }

  private RexNode translate(Expr expr) {
    if (expr instanceof Expr.Column column) {
      return columns.get(column.index());
    }
    RelDataType type = type(expr.type());
    List<RexNode> operands = raise(expr.operands());
    if (expr instanceof Expr.Constant constant) {
      return constant(constant.value(), type);
    } else if (expr instanceof Expr.Parameter parameter) {
      return rex.makeDynamicParam(type, parameter.index());
    } else if (expr instanceof Expr.InList list) {
      return rex.makeIn(operands.get(0), raise(list.items()));
    } else if (expr instanceof Expr.And) {
      return and(operands);
    } else if (expr instanceof Expr.Or) {
      return flat(SqlStdOperatorTable.OR, operands);
    }
    return rex.makeCall(type, operator(expr, type), operands);
  }

  /** A value that Calcite has no literal for, such as NaN, is a cast of its text. */
  private RexNode constant(@Nullable Object value, RelDataType type) {
    RexLiteral literal = Literals.raise(rex, value, type);
    return literal != null
        ? literal
        : rex.makeCall(
            type,
            SqlStdOperatorTable.CAST,
            List.of(rex.makeLiteral(ValueText.of(requireNonNull(value)))));
  }

  /** Calcite allows no AND directly in an AND, and no OR in an OR. */
  private RexNode flat(SqlOperator operator, List<RexNode> operands) {
    return operands.size() == 1
        ? operands.get(0)
        : rex.makeCall(type(Type.BOOLEAN), operator, RexUtil.flatten(operands, operator));
  }

  private RelDataType type(Type type) {
    return SluiceTypes.toCalcite(type, rex.getTypeFactory());
  }

  private static SqlOperator operator(Expr expr, RelDataType type) {
    if (expr instanceof Expr.Call call) {
      return call.function() instanceof Op op
          ? standard(op)
          : named(call.function().sqlName(), type, call.function().isDeterministic());
    } else if (expr instanceof Expr.Cast) {
      return SqlStdOperatorTable.CAST;
    } else if (expr instanceof Expr.Case) {
      return SqlStdOperatorTable.CASE;
    } else if (expr instanceof Expr.Coalesce) {
      return SqlStdOperatorTable.COALESCE;
    } else if (expr instanceof Expr.Now) {
      return SqlStdOperatorTable.CURRENT_TIMESTAMP;
    }
    return named(expr.getClass().getSimpleName(), type, true);
  }

  private static SqlOperator named(String name, RelDataType type, boolean deterministic) {
    return SqlBasicFunction.create(
            name.toUpperCase(Locale.ROOT), ReturnTypes.explicit(type), OperandTypes.VARIADIC)
        .withDeterministic(deterministic);
  }

  private static SqlOperator standard(Op op) {
    return switch (op) {
      case ADD -> SqlStdOperatorTable.PLUS;
      case SUBTRACT -> SqlStdOperatorTable.MINUS;
      case MULTIPLY -> SqlStdOperatorTable.MULTIPLY;
      case DIVIDE -> SqlStdOperatorTable.DIVIDE;
      case MOD -> SqlStdOperatorTable.MOD;
      case EQUAL -> SqlStdOperatorTable.EQUALS;
      case NOT_EQUAL -> SqlStdOperatorTable.NOT_EQUALS;
      case LESS -> SqlStdOperatorTable.LESS_THAN;
      case LESS_OR_EQUAL -> SqlStdOperatorTable.LESS_THAN_OR_EQUAL;
      case GREATER -> SqlStdOperatorTable.GREATER_THAN;
      case GREATER_OR_EQUAL -> SqlStdOperatorTable.GREATER_THAN_OR_EQUAL;
      case NOT_DISTINCT -> SqlStdOperatorTable.IS_NOT_DISTINCT_FROM;
      case NOT -> SqlStdOperatorTable.NOT;
      case IS_NULL -> SqlStdOperatorTable.IS_NULL;
      case IS_NOT_NULL -> SqlStdOperatorTable.IS_NOT_NULL;
      case IS_TRUE -> SqlStdOperatorTable.IS_TRUE;
    };
  }
}
