package dev.sluice.rules.rewrite;

import static org.apache.calcite.sql.fun.SqlStdOperatorTable.AND;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.NOT;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.OR;

import dev.sluice.rules.function.ConstantFolder;
import dev.sluice.runtime.error.CancelPoint;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeUtil;

/**
 * Folds constants and tidies logic. It stands in for Calcite's {@code RexSimplify}, which trusts
 * declared nullability and may reorder operands that fail.
 */
final class Simplifier {
  private static final Map<SqlKind, SqlOperator> OPPOSITES =
      Map.ofEntries(
          Map.entry(SqlKind.EQUALS, SqlStdOperatorTable.NOT_EQUALS),
          Map.entry(SqlKind.NOT_EQUALS, SqlStdOperatorTable.EQUALS),
          Map.entry(SqlKind.LESS_THAN, SqlStdOperatorTable.GREATER_THAN_OR_EQUAL),
          Map.entry(SqlKind.LESS_THAN_OR_EQUAL, SqlStdOperatorTable.GREATER_THAN),
          Map.entry(SqlKind.GREATER_THAN, SqlStdOperatorTable.LESS_THAN_OR_EQUAL),
          Map.entry(SqlKind.GREATER_THAN_OR_EQUAL, SqlStdOperatorTable.LESS_THAN),
          Map.entry(SqlKind.IS_NULL, SqlStdOperatorTable.IS_NOT_NULL),
          Map.entry(SqlKind.IS_NOT_NULL, SqlStdOperatorTable.IS_NULL),
          Map.entry(SqlKind.IS_DISTINCT_FROM, SqlStdOperatorTable.IS_NOT_DISTINCT_FROM),
          Map.entry(SqlKind.IS_NOT_DISTINCT_FROM, SqlStdOperatorTable.IS_DISTINCT_FROM));

  private final RexBuilder rex;

  Simplifier(RexBuilder rex) {
    this.rex = rex;
  }

  /** An expression with the same value and, nullability aside, the same type. */
  RexNode simplify(RexNode expression) {
    CancelPoint.check();
    if (!(expression instanceof RexCall original)) {
      return expression;
    }
    List<RexNode> operands = new ArrayList<>();
    boolean changed = false;
    for (RexNode operand : original.getOperands()) {
      RexNode simpler = simplify(operand);
      changed |= !simpler.equals(operand);
      operands.add(simpler);
    }
    RexCall call = changed ? original.clone(original.getType(), operands) : original;
    return switch (call.getKind()) {
      case AND, OR -> connect(call.getOperator(), operands);
      case NOT -> not(operands.get(0));
      case CASE -> dropDecidedBranches(call);
      case CAST -> changesType(call) ? fold(call) : operands.get(0);
      default -> fold(call);
    };
  }

  /** Splits a filter, where NULL counts as FALSE, into the operands of an AND. */
  List<RexNode> conjuncts(RexNode filter) {
    RexNode simple = asFilter(simplify(filter));
    return isLiteral(simple, true) ? List.of() : operandsOf(SqlKind.AND, simple);
  }

  static List<RexNode> operandsOf(SqlKind kind, RexNode expression) {
    return expression.isA(kind) ? ((RexCall) expression).getOperands() : List.of(expression);
  }

  /** Unlike {@link RexNode#isAlwaysTrue}, does not go by declared nullability. */
  static boolean isLiteral(RexNode expression, boolean value) {
    return expression instanceof RexLiteral
        && (value ? expression.isAlwaysTrue() : expression.isAlwaysFalse());
  }

  private RexNode asFilter(RexNode expression) {
    if (RexLiteral.isNullLiteral(expression)) {
      return rex.makeLiteral(false);
    }
    if (!(expression instanceof RexCall call)) {
      return expression;
    }
    return switch (call.getKind()) {
      case IS_TRUE -> asFilter(call.getOperands().get(0));
      case AND -> connect(AND, call.getOperands().stream().map(this::asFilter).toList());
      case OR -> factor(call.getOperands().stream().map(this::asFilter).toList());
      default -> call;
    };
  }

  /** Turns {@code (k AND a) OR (k AND b)} into {@code k AND (a OR b)}, so that k can be a key. */
  private RexNode factor(List<RexNode> branches) {
    List<RexNode> common = new ArrayList<>(operandsOf(SqlKind.AND, branches.get(0)));
    branches.forEach(branch -> common.retainAll(operandsOf(SqlKind.AND, branch)));
    common.removeIf(factor -> !Risk.of(factor).canMove());
    if (common.isEmpty()) {
      return nullSafeEquality(connect(OR, branches));
    }
    List<RexNode> remainders = new ArrayList<>();
    for (RexNode branch : branches) {
      List<RexNode> remainder = new ArrayList<>(operandsOf(SqlKind.AND, branch));
      remainder.removeAll(common);
      remainders.add(connect(AND, remainder));
    }
    common.add(nullSafeEquality(connect(OR, remainders)));
    return connect(AND, common);
  }

  /** Recognises {@code a = b OR (a IS NULL AND b IS NULL)}, in any order, as a null-safe key. */
  private RexNode nullSafeEquality(RexNode filter) {
    List<RexNode> branches = operandsOf(SqlKind.OR, filter);
    for (int i = 0; branches.size() == 2 && i < 2; i++) {
      if (branches.get(i).isA(SqlKind.EQUALS) && Risk.of(branches.get(i)).canMove()) {
        List<RexNode> sides = ((RexCall) branches.get(i)).getOperands();
        Set<RexNode> bothNull = new HashSet<>();
        sides.forEach(side -> bothNull.add(rex.makeCall(SqlStdOperatorTable.IS_NULL, side)));
        if (bothNull.equals(new HashSet<>(operandsOf(SqlKind.AND, branches.get(1 - i))))) {
          return rex.makeCall(SqlStdOperatorTable.IS_NOT_DISTINCT_FROM, sides);
        }
      }
    }
    return filter;
  }

  /** A flat AND or OR, without repeated or neutral operands. */
  private RexNode connect(SqlOperator operator, List<RexNode> operands) {
    boolean neutral = operator.getKind() == SqlKind.AND;
    List<RexNode> kept = new ArrayList<>();
    Set<RexNode> seen = new HashSet<>();
    for (RexNode nested : operands) {
      for (RexNode operand : operandsOf(operator.getKind(), nested)) {
        if (isLiteral(operand, !neutral)) {
          return operand;
        }
        if (!isLiteral(operand, neutral)
            && (seen.add(operand) || !RexUtil.isDeterministic(operand))) {
          kept.add(operand);
        }
      }
    }
    return switch (kept.size()) {
      case 0 -> rex.makeLiteral(neutral);
      case 1 -> kept.get(0);
      default -> rex.makeCall(operator, kept);
    };
  }

  /** Moves a NOT inward. Comparisons have opposites because NaN has its place in the order. */
  private RexNode not(RexNode expression) {
    if (expression instanceof RexCall call) {
      List<RexNode> operands = call.getOperands();
      SqlOperator opposite = OPPOSITES.get(call.getKind());
      if (opposite != null) {
        return rex.makeCall(call.getType(), opposite, operands);
      }
      if (call.isA(SqlKind.NOT)) {
        return operands.get(0);
      }
      if (call.isA(SqlKind.AND) || call.isA(SqlKind.OR)) {
        return connect(call.isA(SqlKind.AND) ? OR : AND, operands.stream().map(this::not).toList());
      }
    }
    return fold((RexCall) rex.makeCall(NOT, expression));
  }

  private RexNode dropDecidedBranches(RexCall call) {
    List<RexNode> operands = call.getOperands();
    List<RexNode> kept = new ArrayList<>();
    RexNode otherwise = operands.get(operands.size() - 1);
    for (int i = 0; i + 1 < operands.size(); i += 2) {
      if (isLiteral(operands.get(i), true)) {
        otherwise = operands.get(i + 1);
        break;
      }
      if (!(operands.get(i) instanceof RexLiteral)) {
        kept.addAll(operands.subList(i, i + 2));
      }
    }
    if (kept.isEmpty()) {
      return simplify(rex.makeAbstractCast(call.getType(), otherwise, false));
    }
    kept.add(otherwise);
    return call.clone(call.getType(), kept);
  }

  private boolean changesType(RexCall cast) {
    RelDataType from = cast.getOperands().get(0).getType();
    return !SqlTypeUtil.equalSansNullability(rex.getTypeFactory(), from, cast.getType());
  }

  private RexNode fold(RexCall call) {
    boolean isConstant =
        !call.getOperands().isEmpty()
            && !call.getType().isStruct()
            && call.getOperator().isDeterministic()
            && call.getOperands().stream().allMatch(RexLiteral.class::isInstance);
    return isConstant ? ConstantFolder.fold(rex, call) : call;
  }
}
