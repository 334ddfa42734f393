package dev.sluice.rules.rewrite;

import static dev.sluice.rules.algebra.Sequences.concat;

import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.Failures;
import dev.sluice.rules.algebra.Output;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.rules.algebra.RelationBuilder;
import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.expr.Expr;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Decorrelates a sub-query by lifting its correlated conditions out of it, to become the conditions
 * of the join. The outer rows are then read only once.
 *
 * <p>An equality passes an aggregate, a window or a LIMIT by becoming a key of it:
 *
 * <pre>
 * SELECT max(v) FROM s WHERE s.k = t.k    becomes    SELECT k, max(v) FROM s GROUP BY k
 * </pre>
 *
 * <p>What a condition passes then meets more rows, so it passes nothing that can fail. Where a
 * condition cannot be lifted the answer is empty, and {@link Unnesting} takes over.
 */
final class Lifting {
  /** An uncorrelated relation that, filtered by the conditions, has the sub-query's rows. */
  record Lifted(Relation relation, List<Conjunct> conditions) {}

  private final RelationBuilder builder;
  private final ImmutableBitSet outer;

  Lifting(RelationBuilder builder, ImmutableBitSet outer) {
    this.builder = builder;
    this.outer = outer;
  }

  Optional<Lifted> lift(Relation relation) {
    CancelPoint.check();
    if (!builder.refersTo(relation, outer)) {
      return Optional.of(new Lifted(relation, List.of()));
    } else if (relation instanceof Relation.Filter filter) {
      return lift(filter.input()).flatMap(input -> filter(filter, input));
    } else if (relation instanceof Relation.Join join) {
      return join(join);
    } else if (relation instanceof Relation.Aggregate aggregate && !aggregate.keys().isEmpty()) {
      return liftGroups(aggregate);
    } else if (relation instanceof Relation.Window window) {
      return byKeys(
          window,
          (input, keys) ->
              new Relation.Window(
                  input, window.partition().union(keys), window.order(), window.calls()));
    } else if (relation instanceof Relation.Sort sort) {
      return sort.keepsAllRows()
          ? lift(sort.input())
          : byKeys(
              sort, (input, keys) -> Unnesting.limitEach(builder.columns(), sort, input, keys));
    } else if (relation instanceof Relation.Unary unary
        && unary.worksRowByRow()
        && canStay(unary)) {
      return lift(unary.input())
          .map(input -> new Lifted(unary.withInput(input.relation()), input.conditions()));
    }
    return Optional.empty();
  }

  /** As {@link #lift}, but an aggregate without keys gets no row for an empty input. */
  Optional<Lifted> liftGroups(Relation.Aggregate aggregate) {
    return byKeys(
        aggregate,
        (input, keys) ->
            new Relation.Aggregate(input, aggregate.keys().union(keys), aggregate.calls()));
  }

  private boolean canStay(Relation relation) {
    return Conjunct.all(relation.expressions()).stream().allMatch(this::canStay);
  }

  private boolean canStay(Conjunct condition) {
    return condition.canMove() && !condition.columns().intersects(outer);
  }

  private Optional<Lifted> filter(Relation.Filter filter, Lifted input) {
    List<Conjunct> lifted = new ArrayList<>(input.conditions());
    List<Conjunct> staying = new ArrayList<>();
    Conjunct.all(filter.conditions()).forEach(c -> (canStay(c) ? staying : lifted).add(c));
    // As a join key, an equality that can fail would be evaluated for rows without a partner.
    return lifted.size() > 1 && lifted.stream().anyMatch(c -> !c.canMove() && isKey(c))
        ? Optional.empty()
        : Optional.of(
            new Lifted(Relation.Filter.of(input.relation(), Conjunct.exprs(staying)), lifted));
  }

  private boolean isKey(Conjunct condition) {
    return condition.isKeyBetween(outer, condition.columns().except(outer));
  }

  private Optional<Lifted> join(Relation.Join join) {
    if (join.type() == JoinRelType.FULL
        || (join.type() != JoinRelType.INNER && builder.refersTo(join.right(), outer))
        || !canStay(join)
        || (builder.isDependent(join) && !Failures.canMove(join.right()))) {
      return Optional.empty();
    }
    return lift(join.left())
        .flatMap(left -> lift(join.right()).map(right -> joined(join, left, right)));
  }

  private static Lifted joined(Relation.Join join, Lifted left, Lifted right) {
    return new Lifted(
        join.with(left.relation(), right.relation(), join.conditions()),
        concat(left.conditions(), right.conditions()));
  }

  /**
   * Lifts conditions past an operator that works on sets of rows. Each must take or leave a whole
   * set: it equates a key of the rows with an outer value, or it is about outer values alone.
   */
  private Optional<Lifted> byKeys(
      Relation.Unary unary, BiFunction<Relation, ImmutableBitSet, Relation> withKeys) {
    Lifted input = lift(unary.input()).orElse(null);
    if (input == null) {
      return Optional.empty();
    }
    Relation rows = input.relation();
    ImmutableBitSet keys = ImmutableBitSet.of();
    List<Conjunct> conditions = new ArrayList<>();
    for (Conjunct condition : input.conditions()) {
      if (condition.isWithin(outer) && condition.canMove()) {
        conditions.add(condition);
        continue;
      }
      if (!condition.canMove() || !isKey(condition)) {
        return Optional.empty();
      }
      // Casts are part of the key, so two keys never equal one outer value.
      List<Expr> sides = new ArrayList<>(condition.expr().operands());
      int inner = Columns.of(sides.get(0)).intersects(outer) ? 1 : 0;
      Output key = builder.compute(rows, List.of(sides.get(inner)));
      rows = key.relation();
      keys = keys.union(key.columnSet());
      sides.set(inner, builder.columns().ref(key.columns().get(0)));
      conditions.add(Conjunct.of(condition.expr().withOperands(sides)));
    }
    return keys.isEmpty()
        ? Optional.empty()
        : Optional.of(new Lifted(withKeys.apply(rows, keys), conditions));
  }
}
