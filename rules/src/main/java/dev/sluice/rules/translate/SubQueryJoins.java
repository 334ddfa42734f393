package dev.sluice.rules.translate;

import static dev.sluice.rules.algebra.Sequences.concat;

import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.Definitions;
import dev.sluice.rules.algebra.Failures;
import dev.sluice.rules.algebra.Filters;
import dev.sluice.rules.algebra.Output;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.rules.algebra.RelationBuilder;
import dev.sluice.rules.function.RexLowering;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.expr.Simplifier;
import dev.sluice.runtime.expr.function.Coercion;
import dev.sluice.runtime.expr.function.SingleRow;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.sql.fun.SqlQuantifyOperator;

/**
 * Joins sub-queries to the rows that ask them. The joins are dependent where a sub-query is
 * correlated; decorrelation sees to that later.
 */
final class SubQueryJoins {
  /** A sub-query split into its select list and the rest. */
  private record Selected(Relation from, List<Expr> values) {}

  private final RelationBuilder builder;
  private final Columns columns;
  private Relation top;

  SubQueryJoins(RelationBuilder builder, Relation input) {
    this.builder = builder;
    this.columns = builder.columns();
    this.top = input;
  }

  /** The input with all that has been stacked on it. */
  Relation top() {
    return top;
  }

  void replaceTop(Relation stacked) {
    top = stacked;
  }

  /** EXISTS, or with {@code values} IN, as a filter: a SEMI or an ANTI join. */
  void keepMatching(JoinRelType type, List<Expr> values, Output rows) {
    Selected selected = asSet(rows, values.isEmpty());
    top = new Relation.Join(type, top, selected.from(), Filters.of(equality(values, selected)));
  }

  /**
   * An expression for the sub-query's value.
   *
   * @param values the left side of IN or ANY
   * @param guards the value is needed only for rows where these are TRUE
   */
  Expr valueOf(RexSubQuery query, List<Expr> values, Output rows, Supplier<List<Expr>> guards) {
    return switch (query.getKind()) {
      case EXISTS, IN -> mark(values, rows, guards);
      case SOME -> any((SqlQuantifyOperator) query.getOperator(), values, rows, guards);
      case SCALAR_QUERY -> scalar(rows, guards);
      default -> throw SluiceException.unsupported(query.getOperator().getName() + " sub-queries");
    };
  }

  /** Takes the select list off, so that it is evaluated after the join, for rows that match. */
  private Selected select(Output rows, boolean ignoreValues) {
    Relation from = rows.relation();
    List<Expr> values = ignoreValues ? List.of() : columns.refs(rows.columns());
    while (true) {
      if (from instanceof Relation.Sort sort
          && (sort.keepsAllRows() || (ignoreValues && keepsOne(sort)))) {
        from = sort.input();
      } else if (from instanceof Relation.Compute compute
          && compute.expressions().stream().allMatch(Exprs::isDeterministic)) {
        List<Expr> inlined = new ArrayList<>();
        for (Expr value : values) {
          Expr below = Definitions.inlineIfSmall(value, compute.definitions());
          if (below == null) {
            return new Selected(from, values);
          }
          inlined.add(below);
        }
        values = inlined;
        from = compute.input();
      } else {
        return new Selected(from, values);
      }
    }
  }

  /** As {@link #select}, for IN and EXISTS, to which duplicates make no difference. */
  private Selected asSet(Output rows, boolean ignoreValues) {
    Output all = rows;
    while (all.relation() instanceof Relation.Aggregate distinct
        && distinct.calls().isEmpty()
        && !distinct.keys().isEmpty()) {
      all = all.with(distinct.input());
    }
    return select(all, ignoreValues);
  }

  private static Expr equality(List<Expr> values, Selected rows) {
    return Exprs.and(
        IntStream.range(0, values.size())
            .mapToObj(i -> Coercion.compare(Op.EQUAL, values.get(i), rows.values().get(i)))
            .toList());
  }

  private Expr mark(List<Expr> values, Output rows, Supplier<List<Expr>> guards) {
    Selected selected = asSet(rows, values.isEmpty());
    Expr equality = Simplifier.simplify(equality(values, selected));
    List<Expr> conditions = Exprs.conjuncts(equality);
    if (needsGuards(selected.from()) || !Failures.canMove(equality)) {
      conditions = concat(guards.get(), conditions);
    }
    int mark = columns.add(Type.BOOLEAN);
    top = new Relation.Join(JoinRelType.LEFT_MARK, top, selected.from(), conditions, mark);
    return columns.ref(mark);
  }

  /** {@code x > ANY (...)} needs only the least value, and whether there are rows and NULLs. */
  private Expr any(
      SqlQuantifyOperator quantifier, List<Expr> values, Output rows, Supplier<List<Expr>> guards) {
    if (values.size() != 1) {
      throw SluiceException.unsupported("ANY or ALL over several columns");
    }
    int candidate = rows.columns().get(0);
    Op comparison = RexLowering.comparison(quantifier.comparisonKind);
    List<AggregateCall.Kind> extremes =
        switch (comparison) {
          case GREATER, GREATER_OR_EQUAL -> List.of(AggregateCall.Kind.MIN);
          case LESS, LESS_OR_EQUAL -> List.of(AggregateCall.Kind.MAX);
          default -> List.of(AggregateCall.Kind.MIN, AggregateCall.Kind.MAX);
        };
    Map<Integer, AggregateCall> calls = new LinkedHashMap<>();
    Expr all = add(calls, AggregateCall.Kind.COUNT, Type.BIGINT);
    Expr present = add(calls, AggregateCall.Kind.COUNT, Type.BIGINT, candidate);
    Expr found =
        Exprs.and(
            List.of(Exprs.test(Op.GREATER, all, present), RelationBuilder.nullOf(Type.BOOLEAN)));
    for (AggregateCall.Kind kind : extremes) {
      Expr extreme = add(calls, kind, columns.type(candidate), candidate);
      found = Exprs.or(List.of(Coercion.compare(comparison, values.get(0), extreme), found));
    }
    joinOneRow(Relation.Aggregate.total(rows.relation(), calls), guards);
    return Exprs.and(
        List.of(Exprs.test(Op.GREATER, all, RelationBuilder.number(0, Type.BIGINT)), found));
  }

  /** The count is checked above the join, so that only a row that really meets two rows fails. */
  private Expr scalar(Output rows, Supplier<List<Expr>> guards) {
    Selected selected = select(rows, false);
    if (hasOneRow(selected.from())) {
      joinOneRow(selected.from(), guards);
      return selected.values().get(0);
    }
    Map<Integer, AggregateCall> calls = new LinkedHashMap<>();
    int column = rows.columns().get(0);
    Expr value = add(calls, AggregateCall.Kind.ANY_VALUE, columns.type(column), column);
    if (!hasAtMostOneRow(selected.from())) {
      value =
          Exprs.call(
              new SingleRow(),
              value.type(),
              value,
              add(calls, AggregateCall.Kind.COUNT, Type.BIGINT));
    }
    joinOneRow(Relation.Aggregate.total(rows.relation(), calls), guards);
    return value;
  }

  private Expr add(
      Map<Integer, AggregateCall> calls, AggregateCall.Kind kind, Type type, Integer... arguments) {
    int column = columns.add(type);
    calls.put(column, RelationBuilder.call(kind, type, arguments));
    return columns.ref(column);
  }

  private void joinOneRow(Relation row, Supplier<List<Expr>> guards) {
    List<Expr> conditions = needsGuards(row) ? Filters.of(Exprs.and(guards.get())) : List.of();
    top =
        new Relation.Join(
            conditions.isEmpty() ? JoinRelType.INNER : JoinRelType.LEFT, top, row, conditions);
  }

  private boolean needsGuards(Relation query) {
    return builder.refersTo(query, top.columns()) && !Failures.canMove(query);
  }

  private static boolean hasOneRow(Relation relation) {
    return Relation.isTotal(relation)
        || (relation instanceof Relation.Constants constants && constants.rows().size() == 1);
  }

  private static boolean hasAtMostOneRow(Relation relation) {
    if (relation instanceof Relation.Sort sort) {
      return limitOf(sort) == 1;
    }
    return relation instanceof Relation.Filter filter
        ? hasAtMostOneRow(filter.input())
        : hasOneRow(relation);
  }

  private static boolean keepsOne(Relation.Sort sort) {
    return sort.offset() == null && limitOf(sort) > 0;
  }

  /** The sort's limit if it is a constant, otherwise -1. */
  private static long limitOf(Relation.Sort sort) {
    return sort.count() instanceof Expr.Constant constant && constant.value() instanceof Long count
        ? count
        : -1;
  }
}
