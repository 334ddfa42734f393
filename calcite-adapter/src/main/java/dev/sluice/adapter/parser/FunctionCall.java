package dev.sluice.adapter.parser;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a call by name, which in a parse tree are wrapped around one another.
 *
 * @param function the name, with any DISTINCT, and the arguments
 * @param order the ORDER BY inside the call, or after WITHIN GROUP
 * @param nulls IGNORE NULLS or RESPECT NULLS
 */
record FunctionCall(
    SqlCall function,
    SqlNodeList order,
    @Nullable SqlOperator nulls,
    @Nullable SqlNode filter,
    @Nullable SqlNode window) {

  /** Takes a call apart. */
  static FunctionCall of(SqlCall call) {
    return switch (call.getKind()) {
      case OVER -> of(call.operand(0)).over(call.operand(1));
      case FILTER -> of(call.operand(0)).filtered(call.operand(1));
      case WITHIN_GROUP -> of(call.operand(0)).ordered(call.operand(1));
      case IGNORE_NULLS, RESPECT_NULLS -> {
        FunctionCall inner = of(call.operand(0));
        yield new FunctionCall(
            inner.function, inner.order, call.getOperator(), inner.filter, inner.window);
      }
      default -> new FunctionCall(call, SqlNodeList.EMPTY, null, null, null);
    };
  }

  /** The parts of a node, if it calls a function with one of these names. */
  static @Nullable FunctionCall match(SqlNode node, Set<String> names) {
    FunctionCall call = node instanceof SqlCall written ? of(written) : null;
    return call != null && names.contains(call.name()) ? call : null;
  }

  String name() {
    return function.getOperator().getName().toLowerCase(Locale.ROOT);
  }

  List<SqlNode> arguments() {
    return function.getOperandList();
  }

  SqlParserPos pos() {
    return function.getParserPosition();
  }

  /** Whether it has only a name and arguments. */
  boolean isPlain() {
    return function.getFunctionQuantifier() == null
        && order.isEmpty()
        && nulls == null
        && filter == null
        && window == null;
  }

  FunctionCall renamed(String name) {
    return calling(name, arguments());
  }

  FunctionCall with(List<SqlNode> arguments) {
    return calling(name(), arguments);
  }

  FunctionCall ordered(SqlNodeList keys) {
    return new FunctionCall(function, keys, nulls, filter, window);
  }

  FunctionCall filtered(@Nullable SqlNode condition) {
    return new FunctionCall(function, order, nulls, condition, window);
  }

  FunctionCall over(@Nullable SqlNode frame) {
    return new FunctionCall(function, order, nulls, filter, frame);
  }

  SqlNode toNode() {
    SqlCall node = function;
    node =
        order.isEmpty() ? node : Nodes.call(SqlStdOperatorTable.WITHIN_GROUP, pos(), node, order);
    node = nulls == null ? node : Nodes.call(nulls, pos(), node);
    if (window != null) {
      return Nodes.over(node, filter, window);
    }
    return filter == null ? node : Nodes.call(SqlStdOperatorTable.FILTER, pos(), node, filter);
  }

  private FunctionCall calling(String name, List<SqlNode> arguments) {
    SqlCall call =
        Nodes.function(new SqlIdentifier(name, pos()), function.getFunctionQuantifier(), arguments);
    return new FunctionCall(call, order, nulls, filter, window);
  }
}
