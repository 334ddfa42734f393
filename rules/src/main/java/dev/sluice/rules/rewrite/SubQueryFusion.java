package dev.sluice.rules.rewrite;

import static dev.sluice.rules.algebra.Sequences.concat;
import static dev.sluice.rules.algebra.Sequences.transform;
import static dev.sluice.rules.algebra.Sequences.zip;

import dev.sluice.rules.algebra.CallColumns;
import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.Definitions;
import dev.sluice.rules.algebra.Failures;
import dev.sluice.rules.algebra.Filters;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.rules.algebra.RelationBuilder;
import dev.sluice.rules.algebra.Statement;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Answers like scalar sub-queries, and correlated EXISTS, with one aggregate, and so with one scan
 * and one join. They must aggregate the same rows under the same correlation; what else each asks
 * of a row becomes the FILTER of its calls:
 *
 * <pre>
 * (SELECT max(v) FROM s WHERE s.k = t.k AND a), (SELECT count(*) FROM s WHERE s.k = t.k AND b)
 * (SELECT max(v) FILTER (a), count(*) FILTER (b) FROM s WHERE s.k = t.k AND (a OR b))
 * </pre>
 */
public final class SubQueryFusion {
  /** Fewer do as well apart, where each scan skips what its own filters rule out. */
  private static final int FEWEST_FUSED = 4;

  /**
   * A sub-query, taken apart.
   *
   * @param required the conditions that those fused with it must have too
   * @param own the others
   */
  private record Part(
      Relation.Join join,
      Map<Integer, AggregateCall> calls,
      Map<Integer, Expr> arguments,
      List<Expr> required,
      List<Expr> own,
      Relation rows) {}

  private record Likeness(int rows, Set<Expr> required) {}

  private final RelationBuilder builder;
  private final Fingerprints fingerprints = new Fingerprints();

  private SubQueryFusion(Columns columns) {
    this.builder = new RelationBuilder(columns);
  }

  public static Statement apply(Statement statement) {
    return statement.rewrite(new SubQueryFusion(statement.columns())::fuse);
  }

  /** Looks along a stack of operators that pass on their first input's columns, bottom first. */
  private Relation fuse(Relation top) {
    Deque<Relation> stack = new ArrayDeque<>();
    Relation bottom = top;
    for (; isStacked(bottom); bottom = bottom.inputs().get(0)) {
      stack.push(bottom);
    }
    Map<Relation, List<Part>> groups = groups(stack);
    Relation result = bottom.mapInputs(this::fuse);
    for (Relation step : stack) {
      List<Part> group = groups.get(step);
      if (group == null) {
        Relation below = result;
        result = step.mapInputs(input -> input == step.inputs().get(0) ? below : fuse(input));
      } else if (group.get(0).join() == step) {
        result =
            Relation.compute(
                new Relation.Join(JoinRelType.INNER, result, fuse(fused(group)), List.of()),
                marks(group));
      }
    }
    return result;
  }

  private static boolean isStacked(Relation relation) {
    return relation instanceof Relation.Filter
        || relation instanceof Relation.Compute
        || (relation instanceof Relation.Join join && join.type() != JoinRelType.FULL);
  }

  /** For each join whose sub-query is to be fused, all those of its group. */
  private Map<Relation, List<Part>> groups(Collection<Relation> stack) {
    List<Part> parts = new ArrayList<>();
    for (Relation step : stack) {
      if (step instanceof Relation.Join join && join.conditions().isEmpty()) {
        asTotals(join)
            .filter(Failures::canMove)
            .flatMap(totals -> takeApart(join, totals))
            .ifPresent(parts::add);
      }
    }
    Map<Likeness, List<Part>> alike = new HashMap<>();
    for (Part part : parts.size() < FEWEST_FUSED ? List.<Part>of() : parts) {
      IntUnaryOperator positions = Fingerprints.positions(List.of(part.rows()));
      Set<Expr> required =
          new HashSet<>(transform(part.required(), c -> Exprs.remap(c, positions)));
      alike
          .computeIfAbsent(
              new Likeness(fingerprints.of(part.rows()), required), unused -> new ArrayList<>())
          .add(part);
    }
    Map<Relation, List<Part>> groups = new IdentityHashMap<>();
    alike.values().stream()
        .filter(group -> group.size() >= FEWEST_FUSED)
        .forEach(group -> group.forEach(part -> groups.put(part.join(), group)));
    return groups;
  }

  /** The sub-query of a join as an aggregate with one row. EXISTS becomes a count. */
  private Optional<Relation.Aggregate> asTotals(Relation.Join join) {
    if (join.type() == JoinRelType.LEFT_MARK && builder.isDependent(join)) {
      AggregateCall count = RelationBuilder.call(AggregateCall.Kind.COUNT, Type.BIGINT);
      return Optional.of(
          Relation.Aggregate.total(
              join.right(), Map.of(builder.columns().add(Type.BIGINT), count)));
    }
    return join.type() == JoinRelType.INNER
            && join.right() instanceof Relation.Aggregate totals
            && totals.keys().isEmpty()
        ? Optional.of(totals)
        : Optional.empty();
  }

  private Map<Integer, Expr> marks(List<Part> group) {
    Map<Integer, Expr> marks = new LinkedHashMap<>();
    for (Part part : group) {
      if (part.join().mark() >= 0) {
        Expr count = builder.columns().ref(part.calls().keySet().iterator().next());
        marks.put(
            part.join().mark(),
            Exprs.test(Op.GREATER, count, RelationBuilder.number(0, Type.BIGINT)));
      }
    }
    return marks;
  }

  private Optional<Part> takeApart(Relation.Join join, Relation.Aggregate totals) {
    Relation rows = totals.input();
    Map<Integer, Expr> arguments = Map.of();
    if (rows instanceof Relation.Compute compute) {
      arguments = compute.definitions();
      rows = compute.input();
    }
    List<Conjunct> conditions = List.of();
    if (rows instanceof Relation.Filter filter) {
      conditions = Conjunct.all(filter.conditions());
      rows = filter.input();
    }
    ImmutableBitSet inner = rows.columns();
    if (!inner.contains(Columns.of(arguments.values()))) {
      return Optional.empty();
    }
    // A condition may be what keeps a join small, be it the sub-query's or that of its correlation.
    boolean joins =
        rows.contains(Relation.Join.class::isInstance)
            || conditions.stream()
                .anyMatch(
                    c -> !c.isWithin(inner) && !c.isKeyBetween(inner, c.columns().except(inner)));
    if (joins && join.mark() >= 0) {
      // EXISTS stops at its first row, and a count would not.
      return Optional.empty();
    }
    List<Expr> required = new ArrayList<>();
    List<Expr> own = new ArrayList<>();
    conditions.forEach(
        c -> (!joins && c.isSafe() && c.isWithin(inner) ? own : required).add(c.expr()));
    return Optional.of(new Part(join, totals.calls(), arguments, required, own, rows));
  }

  private Relation fused(List<Part> group) {
    Part first = group.get(0);
    Columns columns = builder.columns();
    Definitions filters = new Definitions(columns);
    Map<Integer, Expr> arguments = new LinkedHashMap<>();
    Map<Integer, AggregateCall> calls = new LinkedHashMap<>();
    List<Expr> wanted = new ArrayList<>();
    for (Part part : group) {
      Map<Integer, Integer> paired =
          zip(part.rows().columns().toList(), first.rows().columns().toList());
      IntUnaryOperator moved = column -> paired.getOrDefault(column, column);
      Expr own = Exprs.remap(Exprs.and(part.own()), moved);
      wanted.add(own);
      part.arguments()
          .forEach(
              (column, written) -> {
                Expr value = Exprs.remap(written, moved);
                arguments.put(
                    column,
                    part.own().isEmpty() || Failures.isSafe(value)
                        ? value
                        : RelationBuilder.onlyIf(own, value));
              });
      part.calls()
          .forEach(
              (column, call) ->
                  calls.put(
                      column,
                      CallColumns.restricted(CallColumns.remap(call, moved), own, filters)));
    }
    Relation rows =
        Relation.Filter.of(first.rows(), concat(first.required(), Filters.of(Exprs.or(wanted))));
    return Relation.Aggregate.total(filters.over(Relation.compute(rows, arguments)), calls);
  }
}
