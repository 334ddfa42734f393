package dev.sluice.adapter.embed;

import dev.sluice.rules.aggregate.AggregateCalls;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.avatica.util.TimeUnitRange;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.Union;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.Pair;

/**
 * What means the same in Sluice as in Calcite's own engine. The lists are short on purpose:
 * whatever is not on them stays with the host, and is right by definition.
 */
final class Portability {
  private static final Set<SqlKind> LOGIC =
      EnumSet.of(
          SqlKind.AND,
          SqlKind.OR,
          SqlKind.NOT,
          SqlKind.IS_NULL,
          SqlKind.IS_NOT_NULL,
          SqlKind.IS_TRUE,
          SqlKind.IS_NOT_TRUE,
          SqlKind.IS_FALSE,
          SqlKind.IS_NOT_FALSE);
  private static final Set<SqlKind> AGGREGATES =
      EnumSet.of(
          SqlKind.COUNT,
          SqlKind.SUM,
          SqlKind.SUM0,
          SqlKind.MIN,
          SqlKind.MAX,
          SqlKind.SINGLE_VALUE,
          SqlKind.GROUPING);
  private static final Set<JoinRelType> JOINS =
      EnumSet.of(
          JoinRelType.INNER,
          JoinRelType.LEFT,
          JoinRelType.RIGHT,
          JoinRelType.FULL,
          JoinRelType.SEMI,
          JoinRelType.ANTI);
  private static final Set<TimeUnitRange> DATE_PARTS =
      EnumSet.of(TimeUnitRange.YEAR, TimeUnitRange.MONTH, TimeUnitRange.DAY);

  private Portability() {}

  /** Whether Sluice can do a node's own work, whatever its inputs are. */
  static boolean ofNode(RelNode node) {
    if (node.getConvention() != Convention.NONE || !node.getVariablesSet().isEmpty()) {
      return false;
    } else if (node instanceof Project project) {
      return project.getProjects().stream().allMatch(Portability::ofExpression);
    } else if (node instanceof Filter filter) {
      return ofExpression(filter.getCondition());
    } else if (node instanceof Join join) {
      return JOINS.contains(join.getJoinType()) && ofExpression(join.getCondition());
    } else if (node instanceof Aggregate aggregate) {
      return aggregate.getAggCallList().stream().allMatch(Portability::ofAggregate);
    } else if (node instanceof Sort sort) {
      return Stream.of(sort.offset, sort.fetch).allMatch(n -> n == null || n instanceof RexLiteral);
    }
    return node instanceof Union union
        && union.getInputs().stream()
            .allMatch(input -> widensTo(input.getRowType(), union.getRowType()));
  }

  static boolean ofAggregate(AggregateCall call) {
    SqlAggFunction function = call.getAggregation();
    if (function.getKind() == SqlKind.LITERAL_AGG) {
      return call.rexList.stream().allMatch(Portability::ofExpression);
    }
    return AGGREGATES.contains(function.getKind())
        && (function.getKind() == SqlKind.GROUPING || AggregateCalls.supports(function))
        && call.distinctKeys == null
        && HostValues.carries(call.getType())
        && call.getType().getSqlTypeName() != SqlTypeName.REAL;
  }

  static boolean ofExpression(RexNode node) {
    if (!HostValues.carries(node.getType())) {
      return node instanceof RexLiteral literal && literal.getTypeName() == SqlTypeName.NULL;
    }
    if (node instanceof RexDynamicParam) {
      // The host does not hold a decimal parameter to its declared scale.
      return !SqlTypeUtil.isDecimal(node.getType()) && !SqlTypeUtil.isInterval(node.getType());
    }
    return node instanceof RexCall call
        ? ofCall(call)
        : node instanceof RexInputRef || node instanceof RexLiteral;
  }

  private static boolean ofCall(RexCall call) {
    List<RexNode> operands = call.getOperands();
    if (call.isA(SqlKind.SEARCH)) {
      return ofExpression(operands.get(0))
          && comparable(operands.get(0).getType(), operands.get(1).getType());
    }
    if (call.isA(SqlKind.EXTRACT)) {
      SqlTypeName from = operands.get(1).getType().getSqlTypeName();
      return DATE_PARTS.contains(((RexLiteral) operands.get(0)).getValueAs(TimeUnitRange.class))
          && (from == SqlTypeName.DATE || from == SqlTypeName.TIMESTAMP)
          && ofExpression(operands.get(1));
    }
    return operands.stream().allMatch(Portability::ofExpression) && ofOperator(call);
  }

  private static boolean ofOperator(RexCall call) {
    List<RexNode> operands = call.getOperands();
    List<RelDataType> types = RexUtil.types(operands);
    RelDataType result = call.getType();
    if (call.isA(SqlKind.BINARY_COMPARISON)) {
      return comparable(types.get(0), types.get(1));
    }
    return switch (call.getKind()) {
      case CAST -> widens(types.get(0), result);
      case COALESCE -> types.stream().allMatch(type -> widens(type, result));
      case CASE ->
          IntStream.range(0, types.size())
              .allMatch(i -> RexUtil.isCasePredicate(call, i) || widens(types.get(i), result));
      case PLUS, MINUS, CHECKED_PLUS, CHECKED_MINUS ->
          shiftsDate(types, result) || isExact(types, result, Math::max);
      case TIMES, CHECKED_TIMES -> isExact(types, result, Integer::sum);
      case MINUS_PREFIX, CHECKED_MINUS_PREFIX -> SqlTypeUtil.isNumeric(result);
      case DIVIDE, CHECKED_DIVIDE, MOD ->
          types.stream().allMatch(SqlTypeUtil::isIntType) && SqlTypeUtil.isIntType(result);
      case LIKE ->
          call.getOperator().equals(SqlStdOperatorTable.LIKE)
              && operands.size() == 2
              && operands.get(1) instanceof RexLiteral pattern
              && !String.valueOf(pattern.getValueAs(String.class)).contains("\\");
      default -> LOGIC.contains(call.getKind());
    };
  }

  /** Whether the result's type keeps every place of the true result, or is DOUBLE. */
  private static boolean isExact(
      List<RelDataType> types, RelDataType result, IntBinaryOperator places) {
    if (types.size() != 2 || !types.stream().allMatch(Portability::isNumber) || !isNumber(result)) {
      return false;
    }
    return !SqlTypeUtil.isExactNumeric(result)
        || (types.stream().allMatch(SqlTypeUtil::isExactNumeric)
            && scale(result) >= places.applyAsInt(scale(types.get(0)), scale(types.get(1))));
  }

  private static boolean shiftsDate(List<RelDataType> types, RelDataType result) {
    SqlTypeName by = types.get(types.size() - 1).getSqlTypeName();
    return result.getSqlTypeName() == SqlTypeName.DATE
        && types.get(0).getSqlTypeName() == SqlTypeName.DATE
        && (by == SqlTypeName.INTERVAL_DAY || SqlTypeName.YEAR_INTERVAL_TYPES.contains(by));
  }

  private static boolean comparable(RelDataType a, RelDataType b) {
    return a.getSqlTypeName() == b.getSqlTypeName()
        || (isNumber(a) && isNumber(b))
        || (SqlTypeUtil.isCharacter(a) && SqlTypeUtil.isCharacter(b));
  }

  private static boolean widensTo(RelDataType row, RelDataType wider) {
    return Pair.zip(RelOptUtil.getFieldTypeList(row), RelOptUtil.getFieldTypeList(wider)).stream()
        .allMatch(types -> widens(types.left, types.right));
  }

  /** Whether a cast neither rounds, cuts nor pads. */
  private static boolean widens(RelDataType from, RelDataType to) {
    SqlTypeName target = to.getSqlTypeName();
    if (from.getSqlTypeName() == SqlTypeName.NULL
        || (from.getSqlTypeName() == target
            && from.getPrecision() == to.getPrecision()
            && from.getScale() == to.getScale())) {
      return true;
    } else if (SqlTypeUtil.isCharacter(from)) {
      return target == SqlTypeName.VARCHAR
          && SqlTypeUtil.comparePrecision(to.getPrecision(), from.getPrecision()) >= 0;
    } else if (SqlTypeUtil.isExactNumeric(from) && SqlTypeUtil.isExactNumeric(to)) {
      return SqlTypeUtil.isIntType(to) ? SqlTypeUtil.isIntType(from) : scale(to) >= scale(from);
    }
    return isNumber(from) && isNumber(to) && !SqlTypeUtil.isExactNumeric(to);
  }

  /** Not REAL, on which the host computes in single precision. */
  private static boolean isNumber(RelDataType type) {
    return SqlTypeUtil.isNumeric(type) && type.getSqlTypeName() != SqlTypeName.REAL;
  }

  private static int scale(RelDataType type) {
    return SqlTypeUtil.isDecimal(type) ? type.getScale() : 0;
  }
}
