package dev.sluice.rules.rewrite;

import static org.apache.calcite.sql.fun.SqlStdOperatorTable.AND;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.COUNT;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.GREATER_THAN;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.MAX;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.MIN;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.OR;

import dev.sluice.rules.function.SluiceOperatorTable;
import dev.sluice.runtime.error.SluiceException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Values;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlQuantifyOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;

/**
 * Joins sub-queries to the rows that ask them. The joins are dependent where a sub-query is
 * correlated; {@link Decorrelator} sees to that later.
 */
final class SubQueries {
  private final Algebra algebra;
  private Op top;

  SubQueries(Algebra algebra, Op input) {
    this.algebra = algebra;
    this.top = input;
  }

  /** The input with all that has been stacked on it. */
  Op top() {
    return top;
  }

  void stack(UnaryOperator<Op> operator) {
    top = operator.apply(top);
  }

  /** EXISTS, or with {@code values} IN, as a filter: a SEMI or an ANTI join. */
  void keepMatching(JoinRelType kind, List<RexNode> values, Relation rows) {
    Selected selected = asSet(rows, values.isEmpty());
    List<Condition> conditions = new ArrayList<>();
    equalities(values, selected).forEach(e -> conditions.addAll(algebra.conditions(e)));
    top = new Op.Join(kind, top, selected.from(), conditions);
  }

  /**
   * An expression for the sub-query's value.
   *
   * @param values the left side of IN or ANY
   * @param guards the value is needed only for rows where these are TRUE
   */
  RexNode valueOf(RexSubQuery query, List<RexNode> values, Relation rows, List<RexNode> guards) {
    return switch (query.getKind()) {
      case EXISTS, IN -> mark(values, rows, guards);
      case SOME -> any((SqlQuantifyOperator) query.getOperator(), values, rows, guards);
      case SCALAR_QUERY -> scalar(rows, guards);
      default -> throw SluiceException.unsupported(query.getOperator().getName() + " sub-queries");
    };
  }

  /** A sub-query split into its select list and the rest. */
  private record Selected(Op from, List<RexNode> values) {}

  /** Takes the select list off, so that it is evaluated after the join, for rows that match. */
  private Selected select(Relation rows, boolean ignoreValues) {
    Op from = rows.op();
    List<RexNode> values = ignoreValues ? List.of() : List.copyOf(rows.fields());
    while (true) {
      if (from instanceof Op.Sort sort && (!sort.dropsRows() || (ignoreValues && keepsOne(sort)))) {
        from = sort.input();
      } else if (from instanceof Op.Compute compute
          && compute.expressions().stream().allMatch(RexUtil::isDeterministic)) {
        values = values.stream().map(v -> Columns.replace(v, compute.definitions())).toList();
        from = compute.input();
      } else {
        return new Selected(from, values);
      }
    }
  }

  /** As {@link #select}, for IN and EXISTS, to which duplicates make no difference. */
  private Selected asSet(Relation rows, boolean ignoreValues) {
    Relation all = rows;
    while (all.op() instanceof Op.Aggregate distinct
        && distinct.calls().isEmpty()
        && !distinct.keys().isEmpty()) {
      all = all.withOp(distinct.input());
    }
    return select(all, ignoreValues);
  }

  private static boolean keepsOne(Op.Sort sort) {
    return sort.offset() == null
        && sort.fetch() instanceof RexLiteral fetch
        && Objects.requireNonNullElse(fetch.getValueAs(BigDecimal.class), BigDecimal.ZERO).signum()
            > 0;
  }

  private List<RexNode> equalities(List<RexNode> values, Selected rows) {
    return IntStream.range(0, values.size())
        .mapToObj(
            i -> algebra.call(SqlStdOperatorTable.EQUALS, values.get(i), rows.values().get(i)))
        .toList();
  }

  private RexNode mark(List<RexNode> values, Relation rows, List<RexNode> guards) {
    Selected selected = asSet(rows, values.isEmpty());
    List<Condition> equalities =
        equalities(values, selected).stream().map(algebra::simplify).map(Condition::of).toList();
    List<Condition> conditions = new ArrayList<>();
    if (needsGuards(selected.from()) || !equalities.stream().allMatch(Condition::canMove)) {
      guards.forEach(guard -> conditions.add(Condition.of(algebra.simplify(guard))));
    }
    conditions.addAll(equalities);
    RexInputRef mark = algebra.newColumn(SqlTypeName.BOOLEAN);
    top = new Op.Join(JoinRelType.LEFT_MARK, top, selected.from(), conditions, mark);
    return mark;
  }

  /** {@code x > ANY (...)} needs only the least value, and whether there are rows and NULLs. */
  private RexNode any(
      SqlQuantifyOperator quantifier, List<RexNode> values, Relation rows, List<RexNode> guards) {
    if (values.size() != 1) {
      throw SluiceException.unsupported("ANY or ALL over several columns");
    }
    RexInputRef candidate = rows.fields().get(0);
    SqlOperator comparison = RelOptUtil.op(quantifier.comparisonKind, quantifier);
    List<SqlAggFunction> extremes =
        switch (quantifier.comparisonKind) {
          case GREATER_THAN, GREATER_THAN_OR_EQUAL -> List.of(MIN);
          case LESS_THAN, LESS_THAN_OR_EQUAL -> List.of(MAX);
          default -> List.of(MIN, MAX);
        };
    Map<RexInputRef, Call> calls = new LinkedHashMap<>();
    RexInputRef all = add(calls, Call.of(COUNT));
    RexInputRef known = add(calls, Call.of(COUNT, candidate));
    RexNode unknown = algebra.nullLike(algebra.rex().makeLiteral(true));
    RexNode found = algebra.call(AND, algebra.call(GREATER_THAN, all, known), unknown);
    for (SqlAggFunction function : extremes) {
      RexInputRef extreme = add(calls, Call.of(function, candidate));
      found = algebra.call(OR, algebra.call(comparison, values.get(0), extreme), found);
    }
    joinOneRow(new Op.Aggregate(rows.op(), List.of(), calls), guards);
    return algebra.call(AND, algebra.call(GREATER_THAN, all, algebra.bigint(0)), found);
  }

  /** The count is checked above the join, so that only a row that really meets two rows fails. */
  private RexNode scalar(Relation rows, List<RexNode> guards) {
    Selected selected = select(rows, false);
    if (hasOneRow(selected.from())) {
      joinOneRow(selected.from(), guards);
      return selected.values().get(0);
    }
    Map<RexInputRef, Call> calls = new LinkedHashMap<>();
    RexInputRef value = add(calls, Call.of(SqlStdOperatorTable.ANY_VALUE, rows.fields().get(0)));
    RexInputRef count = hasAtMostOneRow(selected.from()) ? null : add(calls, Call.of(COUNT));
    joinOneRow(new Op.Aggregate(rows.op(), List.of(), calls), guards);
    return count == null
        ? value
        : algebra
            .rex()
            .makeCall(value.getType(), SluiceOperatorTable.SINGLE_ROW, List.of(value, count));
  }

  private RexInputRef add(Map<RexInputRef, Call> calls, Call call) {
    RexInputRef column =
        call.startsAtZero()
            ? algebra.newColumn(SqlTypeName.BIGINT)
            : algebra.newColumn(call.arguments().get(0).getType());
    calls.put(column, call);
    return column;
  }

  private void joinOneRow(Op row, List<RexNode> guards) {
    List<Condition> conditions = new ArrayList<>();
    if (!guards.isEmpty() && needsGuards(row)) {
      guards.forEach(guard -> conditions.addAll(algebra.conditions(guard)));
    }
    top =
        new Op.Join(
            conditions.isEmpty() ? JoinRelType.INNER : JoinRelType.LEFT, top, row, conditions);
  }

  private boolean needsGuards(Op query) {
    return query.uses(top.columns()) && !Risk.of(query).canMove();
  }

  private static boolean hasOneRow(Op op) {
    return (op instanceof Op.Aggregate aggregate && aggregate.keys().isEmpty())
        || (op instanceof Op.Scan scan
            && scan.rel() instanceof Values values
            && values.getTuples().size() == 1);
  }

  private static boolean hasAtMostOneRow(Op op) {
    if (op instanceof Op.Sort sort && sort.fetch() instanceof RexLiteral fetch) {
      return BigDecimal.ONE.equals(fetch.getValueAs(BigDecimal.class));
    }
    return op instanceof Op.Filter filter ? hasAtMostOneRow(filter.input()) : hasOneRow(op);
  }
}
