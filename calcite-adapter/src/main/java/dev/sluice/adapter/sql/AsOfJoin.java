package dev.sluice.adapter.sql;

import dev.sluice.adapter.parser.SqlError;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.jspecify.annotations.Nullable;

/**
 * Binds an ASOF JOIN, in which a left row meets only the nearest of its matches. Each right row
 * gets the time of the next one with its keys, and is the nearest if that next one would not match.
 */
record AsOfJoin(Binder binder, From left, From right) {

  RelNode bind(SqlJoin join, RexNode condition, JoinRelType type) {
    List<RexNode> keys = new ArrayList<>();
    List<RexCall> inequalities = new ArrayList<>();
    for (RexNode conjunct : RelOptUtil.conjunctions(condition)) {
      RexCall comparison = leftToRight(conjunct);
      if (comparison == null) {
        throw malformed(join);
      } else if (comparison.isA(SqlKind.ORDER_COMPARISON)) {
        inequalities.add(comparison);
      } else {
        keys.add(onRight(comparison));
      }
    }
    if (inequalities.size() != 1) {
      throw malformed(join);
    }
    RexCall inequality = inequalities.get(0);
    boolean descending =
        inequality.isA(SqlKind.LESS_THAN) || inequality.isA(SqlKind.LESS_THAN_OR_EQUAL);
    RexNode next = Windows.next(binder, onRight(inequality), keys, descending);
    Rows rows = right.rows();
    Rows extended =
        rows.project(
            Stream.concat(rows.columns(rows.width()).stream(), Stream.of(next)).toList(),
            Stream.concat(rows.names().stream(), Stream.of("next")).toList(),
            Set.of());
    RexNode nextColumn = new RexInputRef(left.width() + right.width(), next.getType());
    RexNode nextMatches =
        binder.coercion.compare(inequality.getOperator(), inequality.operands.get(0), nextColumn);
    RexNode nearest =
        RexUtil.composeConjunction(
            binder.rex,
            List.of(condition, binder.rex.makeCall(SqlStdOperatorTable.IS_NOT_TRUE, nextMatches)));
    return LogicalJoin.create(left.rel(), extended.rel(), List.of(), nearest, Set.of(), type);
  }

  /** A comparison of the two sides, with the left one first; null if the condition is none. */
  private @Nullable RexCall leftToRight(RexNode condition) {
    boolean isKey = condition.isA(SqlKind.EQUALS) || condition.isA(SqlKind.IS_NOT_DISTINCT_FROM);
    if (!(condition instanceof RexCall call)
        || !(isKey || call.isA(SqlKind.ORDER_COMPARISON))
        || RexUtil.SubQueryFinder.find(call) != null) {
      return null;
    }
    RexNode a = call.operands.get(0);
    RexNode b = call.operands.get(1);
    if (readsOnly(a, true) && readsOnly(b, false)) {
      return call;
    }
    SqlOperator reversed =
        isKey ? call.getOperator() : Objects.requireNonNull(call.getOperator().reverse());
    return readsOnly(b, true) && readsOnly(a, false)
        ? (RexCall) binder.rex.makeCall(call.getType(), reversed, List.of(b, a))
        : null;
  }

  private boolean readsOnly(RexNode value, boolean leftSide) {
    List<Integer> columns = RelOptUtil.InputFinder.bits(value).asList();
    return !columns.isEmpty()
        && columns.stream().allMatch(column -> (column < left.width()) == leftSide);
  }

  private RexNode onRight(RexCall comparison) {
    return RexUtil.shift(comparison.operands.get(1), -left.width());
  }

  private static SqlError malformed(SqlJoin join) {
    return SqlError.invalid(
        join,
        "ASOF JOIN needs an ON with one inequality between its sides, and otherwise only equalities between them");
  }
}
