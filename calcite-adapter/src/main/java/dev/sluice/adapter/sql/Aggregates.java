package dev.sluice.adapter.sql;

import dev.sluice.adapter.parser.Nodes;
import dev.sluice.adapter.parser.SqlError;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelectKeyword;
import org.apache.calcite.sql.SqlUnresolvedFunction;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.jspecify.annotations.Nullable;

/** Finds and binds calls of aggregate functions, with their FILTER and ORDER BY. */
final class Aggregates {
  /** A bound call, whose arguments have the types that its function takes. */
  record Call(
      SqlAggFunction function,
      List<RexNode> arguments,
      boolean distinct,
      @Nullable RexNode filter,
      List<Order> order) {}

  /** A bound item of the call's ORDER BY. */
  record Order(RexNode value, OrderKey direction) {}

  private static final Set<SqlKind> DECORATIONS =
      EnumSet.of(SqlKind.FILTER, SqlKind.WITHIN_GROUP, SqlKind.IGNORE_NULLS, SqlKind.RESPECT_NULLS);

  private final Binder binder;
  private final Function<SqlNode, RexNode> expressions;

  Aggregates(Binder binder, Function<SqlNode, RexNode> expressions) {
    this.binder = binder;
    this.expressions = expressions;
  }

  /** The function call inside any FILTER, WITHIN GROUP and IGNORE NULLS. */
  static SqlCall undecorated(SqlCall call) {
    return call.isA(DECORATIONS) ? undecorated(call.operand(0)) : call;
  }

  /** The decoration of this kind, if the call has it. */
  static @Nullable SqlCall decoration(SqlCall call, SqlKind kind) {
    if (call.getKind() == kind) {
      return call;
    }
    return call.isA(DECORATIONS) ? decoration(call.operand(0), kind) : null;
  }

  static boolean isCall(SqlNode node) {
    return node instanceof SqlCall call
        && undecorated(call).getOperator() instanceof SqlUnresolvedFunction
        && AggregateSignature.find(Calls.nameOf(undecorated(call))) != null;
  }

  static boolean occursIn(SqlNode node) {
    List<SqlCall> found = new ArrayList<>();
    collect(node, found);
    return !found.isEmpty();
  }

  /** Adds the calls that aggregate the query in which the node stands. */
  static void collect(@Nullable SqlNode node, List<SqlCall> found) {
    if (node == null || node.isA(SqlKind.QUERY)) {
      return;
    }
    if (isCall(node)) {
      found.add((SqlCall) node);
    } else if (node.getKind() == SqlKind.OVER) {
      // The function works on a window, but its arguments may still be aggregates.
      SqlCall function = ((SqlCall) node).operand(0);
      for (; function.isA(DECORATIONS); function = function.operand(0)) {
        function.getOperandList().stream().skip(1).forEach(operand -> collect(operand, found));
      }
      function.getOperandList().forEach(argument -> collect(argument, found));
      collect(((SqlCall) node).operand(1), found);
    } else {
      Nodes.children(node).forEach(child -> collect(child, found));
    }
  }

  /** By the standard, such a call would aggregate the outer query and not its own. */
  static boolean readsOnlyOuterColumns(Call call) {
    List<RexNode> values = new ArrayList<>(call.arguments());
    call.order().forEach(order -> values.add(order.value()));
    if (call.filter() != null) {
      values.add(call.filter());
    }
    return values.stream().anyMatch(RexUtil::containsFieldAccess)
        && values.stream()
            .noneMatch(v -> RexUtil.containsInputRef(v) || RexUtil.SubQueryFinder.find(v) != null);
  }

  Call bind(SqlCall node) {
    SqlCall call = undecorated(node);
    String name = Calls.nameOf(call);
    List<SqlNode> operands = call.getOperandList();
    boolean countsRows =
        name.equals("count")
            && operands.size() == 1
            && Nodes.isStar(operands.get(0))
            && From.qualifier((SqlIdentifier) operands.get(0)) == null;
    boolean countsTuples =
        name.equals("count") && operands.size() == 1 && operands.get(0).getKind() == SqlKind.ROW;
    List<RexNode> arguments =
        countsTuples
            ? withoutNulls((SqlCall) operands.get(0))
            : countsRows ? List.of() : operands.stream().map(expressions).toList();
    SqlCall filter = decoration(node, SqlKind.FILTER);
    SqlCall within = decoration(node, SqlKind.WITHIN_GROUP);
    List<Order> order = new ArrayList<>();
    if (within != null) {
      for (SqlNode item : within.<SqlNodeList>operand(1)) {
        OrderKey key = OrderKey.of(item);
        order.add(new Order(expressions.apply(key.value()), key));
      }
    }
    SqlLiteral quantifier = call.getFunctionQuantifier();
    boolean distinct = quantifier != null && quantifier.getValue() == SqlSelectKeyword.DISTINCT;
    if (distinct && arguments.isEmpty()) {
      throw SqlError.invalid(call, "DISTINCT needs a value to compare");
    }
    RexNode condition =
        filter == null
            ? null
            : binder.coercion.condition(expressions.apply(filter.operand(1)), "FILTER");
    AggregateSignature signature = Objects.requireNonNull(AggregateSignature.find(name));
    return countsTuples
        ? new Call(signature.function(), arguments, distinct, condition, List.of())
        : signature.apply(
            new Call(signature.function(), arguments, distinct, condition, order), binder);
  }

  /**
   * A row counts even if it holds NULLs. So each field becomes whether it is one, and a stand-in if
   * so.
   */
  private List<RexNode> withoutNulls(SqlCall row) {
    List<RexNode> values = new ArrayList<>();
    for (SqlNode field : row.getOperandList()) {
      RexNode value = expressions.apply(field);
      RexNode standIn = binder.constants.text(anyValueOf(TypeUnifier.typeOf(value)));
      values.add(binder.rex.makeCall(SqlStdOperatorTable.IS_NULL, value));
      values.add(new Calls(binder).call("coalesce", List.of(value, standIn)));
    }
    return values;
  }

  private static String anyValueOf(Type type) {
    return switch (type.kind()) {
      case DATE, TIMESTAMP, TIMESTAMP_TZ -> "2000-01-01";
      case TIME, INTERVAL_MICROS, INTERVAL_DAY_TIME, INTERVAL -> "01:00:00";
      case INTERVAL_MONTHS -> "1 month";
      default -> "0";
    };
  }
}
