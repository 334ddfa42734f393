package dev.sluice.rules.rewrite;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.error.SluiceException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexCorrelVariable;
import org.apache.calcite.rex.RexFieldAccess;
import org.apache.calcite.rex.RexFieldCollation;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.rex.RexWindow;
import org.apache.calcite.rex.RexWindowBound;
import org.apache.calcite.rex.RexWindowBounds;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;

/**
 * Imports the expressions of one node. Each sub-query and window function in them becomes a column,
 * and the operator that computes it is stacked on the node's input.
 */
final class RowImporter {
  private final Importer importer;
  private final Algebra algebra;
  private final RelNode owner;
  private final List<RexInputRef> row;
  private final SubQueries plan;

  /** Window calls wait here, so that those with one window get one operator. */
  private final Map<Over, Map<RexInputRef, Call>> windows = new LinkedHashMap<>();

  /** The columns of the windows' operands. */
  private final Map<RexNode, RexInputRef> operands = new HashMap<>();

  /** What is TRUE for the rows that reach the part of the expression being imported. */
  private final Deque<RexNode> guards = new ArrayDeque<>();

  RowImporter(Importer importer, RelNode owner, Op input, List<RexInputRef> row) {
    this.importer = importer;
    this.algebra = importer.algebra();
    this.owner = owner;
    this.row = row;
    this.plan = new SubQueries(algebra, input);
  }

  Relation project(List<RexNode> expressions) {
    List<RexNode> values = expressions.stream().map(e -> algebra.simplify(convert(e))).toList();
    addWindows();
    return algebra.compute(plan.top(), values);
  }

  /** The conditions for an expression without sub-queries. */
  List<Condition> conditions(RexNode expression) {
    return algebra.conditions(convert(expression));
  }

  /** Filters by the plain conjuncts first, so that sub-queries are asked about few rows. */
  Op filter(RexNode condition) {
    List<RexNode> conjuncts = new ArrayList<>();
    addConjuncts(condition, conjuncts);
    List<Condition> plain = new ArrayList<>();
    conjuncts.stream().filter(c -> !hasSubQuery(c)).forEach(c -> plain.addAll(conditions(c)));
    keep(plain);
    conjuncts.stream().filter(RowImporter::hasSubQuery).forEach(this::filterBySubQuery);
    return plan.top();
  }

  static boolean hasSubQuery(RexNode expression) {
    CancelPoint.check();
    return expression instanceof RexSubQuery
        || (expression instanceof RexCall call
            && call.getOperands().stream().anyMatch(RowImporter::hasSubQuery));
  }

  private static void addConjuncts(RexNode condition, List<RexNode> conjuncts) {
    if (condition.isA(SqlKind.AND)) {
      ((RexCall) condition).getOperands().forEach(operand -> addConjuncts(operand, conjuncts));
    } else {
      conjuncts.add(condition);
    }
  }

  private void filterBySubQuery(RexNode conjunct) {
    RexNode tested = conjunct;
    boolean negated = false;
    while (tested.isA(SqlKind.NOT)) {
      tested = ((RexCall) tested).getOperands().get(0);
      negated = !negated;
    }
    if (tested instanceof RexSubQuery query
        && (query.isA(SqlKind.EXISTS) || (query.isA(SqlKind.IN) && !negated))) {
      List<RexNode> values = convertAll(query.getOperands());
      plan.keepMatching(negated ? JoinRelType.ANTI : JoinRelType.SEMI, values, rowsOf(query));
    } else {
      keep(conditions(conjunct));
    }
  }

  private void keep(List<Condition> conditions) {
    addWindows();
    plan.stack(top -> Op.Filter.of(top, conditions));
  }

  private RexNode convert(RexNode expression) {
    CancelPoint.check();
    if (expression instanceof RexInputRef field) {
      return row.get(field.getIndex());
    } else if (expression instanceof RexFieldAccess access) {
      if (access.getReferenceExpr() instanceof RexCorrelVariable variable) {
        return importer.outerColumn(variable, access.getField());
      }
      throw SluiceException.unsupported("fields of a ROW value");
    } else if (expression instanceof RexSubQuery query) {
      List<RexNode> values = convertAll(query.getOperands());
      return plan.valueOf(query, values, rowsOf(query), List.copyOf(guards));
    } else if (expression instanceof RexOver over) {
      return window(over);
    } else if (expression instanceof RexCall call) {
      boolean guarded = isLazy(call) && hasSubQuery(call);
      return call.clone(
          call.getType(), guarded ? convertGuarded(call) : convertAll(call.getOperands()));
    }
    return expression;
  }

  private List<RexNode> convertAll(List<RexNode> expressions) {
    return expressions.stream().map(this::convert).toList();
  }

  private static boolean isLazy(RexCall call) {
    return call.isA(SqlKind.CASE)
        || call.isA(SqlKind.AND)
        || call.isA(SqlKind.OR)
        || call.isA(SqlKind.COALESCE);
  }

  /** Converts the operands of a lazy operator, noting for each which rows get as far as it. */
  private List<RexNode> convertGuarded(RexCall call) {
    int depth = guards.size();
    List<RexNode> converted = new ArrayList<>();
    for (RexNode operand : call.getOperands()) {
      converted.add(convert(operand));
      int done = converted.size();
      boolean wasThen = call.isA(SqlKind.CASE) && done % 2 == 0;
      if (wasThen) {
        guards.removeLast();
      }
      SqlOperator goesOn =
          switch (call.getKind()) {
            case AND -> SqlStdOperatorTable.IS_NOT_FALSE;
            case COALESCE -> SqlStdOperatorTable.IS_NULL;
            case CASE -> wasThen ? SqlStdOperatorTable.IS_NOT_TRUE : SqlStdOperatorTable.IS_TRUE;
            default -> SqlStdOperatorTable.IS_NOT_TRUE;
          };
      guards.addLast(algebra.call(goesOn, converted.get(wasThen ? done - 2 : done - 1)));
    }
    while (guards.size() > depth) {
      guards.removeLast();
    }
    return converted;
  }

  private Relation rowsOf(RexSubQuery query) {
    addWindows();
    return importer.convertInner(query.rel, owner, row);
  }

  private RexNode window(RexOver call) {
    // A window function reads all rows, whatever CASE it stands in.
    List<RexNode> outerGuards = List.copyOf(guards);
    guards.clear();
    RexWindow window = call.getWindow();
    List<RexNode> arguments = new ArrayList<>();
    for (RexNode operand : call.getOperands()) {
      RexNode value = algebra.simplify(convert(operand));
      if (arguments.size() == 2 && (call.isA(SqlKind.LAG) || call.isA(SqlKind.LEAD))) {
        value = algebra.cast(value, call.getType());
      }
      arguments.add(value instanceof RexLiteral ? value : columnOf(value));
    }
    List<RexInputRef> partition =
        window.partitionKeys.stream().map(key -> columnOf(convert(key))).distinct().toList();
    List<RelFieldCollation> order = new ArrayList<>();
    for (RexFieldCollation key : window.orderKeys) {
      RexNode value = convert(key.left);
      if (RexOver.containsOver(key.left)) {
        // A GROUPS frame is ordered by a rank, which must be there first.
        addWindows();
      }
      int column = columnOf(value).getIndex();
      order.add(new RelFieldCollation(column, key.getDirection(), key.getNullDirection()));
    }
    guards.addAll(outerGuards);
    Over over =
        new Over(
            partition,
            order,
            window.isRows(),
            bound(window.getLowerBound()),
            bound(window.getUpperBound()),
            window.getExclude());
    RexInputRef result = algebra.newColumn(call.getType());
    windows
        .computeIfAbsent(over, same -> new LinkedHashMap<>())
        .put(
            result,
            new Call(
                call.getAggOperator(),
                arguments,
                call.isDistinct(),
                call.ignoreNulls(),
                null,
                List.of()));
    return result;
  }

  private RexWindowBound bound(RexWindowBound bound) {
    RexNode offset = bound.getOffset();
    if (offset == null) {
      return bound;
    }
    RexNode constant = algebra.simplify(convert(offset));
    if (!Columns.usedBy(List.of(constant)).isEmpty()) {
      throw SluiceException.unsupported("a window frame whose offset is not constant");
    }
    return bound.isPreceding()
        ? RexWindowBounds.preceding(constant)
        : RexWindowBounds.following(constant);
  }

  private RexInputRef columnOf(RexNode value) {
    RexInputRef column = RexUtil.isDeterministic(value) ? operands.get(value) : null;
    if (column == null) {
      Relation computed = algebra.compute(plan.top(), List.of(algebra.simplify(value)));
      plan.stack(top -> computed.op());
      column = computed.fields().get(0);
      operands.put(value, column);
    }
    return column;
  }

  private void addWindows() {
    windows.forEach((over, calls) -> plan.stack(top -> new Op.Window(top, over, calls)));
    windows.clear();
  }
}
