package dev.sluice.adapter.sql;

import com.google.common.collect.ImmutableList;
import dev.sluice.adapter.parser.SqlError;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.fun.SqlQuantifyOperator;

/** Binds sub-queries in expressions. They stay in the plan for the planner to turn into joins. */
final class SubQueries {
  private final Binder binder;
  private final Environment inside;
  private final Function<SqlNode, RexNode> expressions;

  SubQueries(Binder binder, Environment inside, Function<SqlNode, RexNode> expressions) {
    this.binder = binder;
    this.inside = inside;
    this.expressions = expressions;
  }

  static boolean isOne(SqlCall call) {
    SqlKind kind = call.getKind();
    return call.isA(SqlKind.QUERY)
        || kind == SqlKind.EXISTS
        || kind == SqlKind.IN
        || kind == SqlKind.SOME;
  }

  RexNode bind(SqlCall call) {
    if (call.getKind() == SqlKind.EXISTS) {
      return RexSubQuery.exists(binder.queries.bind(call.operand(0), inside).rel());
    }
    if (call.isA(SqlKind.QUERY)) {
      return RexSubQuery.scalar(rows(call, 1).rel());
    }
    SqlNode left = call.operand(0);
    List<SqlNode> nodes =
        left.getKind() == SqlKind.ROW ? ((SqlCall) left).getOperandList() : List.of(left);
    Rows rows = rows(call.operand(1), nodes.size());
    ImmutableList.Builder<RexNode> values = ImmutableList.builder();
    List<RelDataType> types = new ArrayList<>();
    for (int c = 0; c < nodes.size(); c++) {
      RexNode value = expressions.apply(nodes.get(c));
      Type type = binder.coercion.comparisonType(value, rows.value(c));
      values.add(binder.coercion.cast(value, type));
      types.add(binder.types.of(type));
    }
    RelNode set = binder.coercion.convert(rows, types, call).rel();
    if (call.getKind() == SqlKind.IN) {
      return RexSubQuery.in(set, values.build());
    }
    if (nodes.size() > 1) {
      throw SluiceException.unsupported("ANY or ALL on a row of values, other than IN and NOT IN");
    }
    return RexSubQuery.some(set, values.build(), (SqlQuantifyOperator) call.getOperator());
  }

  private Rows rows(SqlNode query, int width) {
    Rows rows = binder.queries.bind(query, inside);
    if (rows.width() != width) {
      throw SqlError.invalid(
          query, "The sub-query has %d columns, but must have %d".formatted(rows.width(), width));
    }
    return rows;
  }
}
