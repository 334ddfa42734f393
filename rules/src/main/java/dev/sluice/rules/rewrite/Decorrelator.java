package dev.sluice.rules.rewrite;

import static dev.sluice.rules.algebra.Sequences.concat;
import static dev.sluice.rules.algebra.Sequences.transform;

import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.Failures;
import dev.sluice.rules.algebra.Filters;
import dev.sluice.rules.algebra.Output;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.rules.algebra.RelationBuilder;
import dev.sluice.rules.algebra.SharedRows;
import dev.sluice.rules.algebra.Statement;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.expr.function.Variant;
import dev.sluice.runtime.vector.Type;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Replaces dependent joins by ordinary ones, outermost first, so that the left side of the join at
 * hand never depends on anything. {@link Lifting} gives the better plan and is tried first; {@link
 * Unnesting} works for every sub-query.
 */
public final class Decorrelator {
  private final RelationBuilder builder;
  private boolean changed;

  private Decorrelator(Columns columns) {
    this.builder = new RelationBuilder(columns);
  }

  /** Conditions that waited for a correlation to go are then pushed down. */
  public static Statement apply(Statement statement) {
    Decorrelator decorrelator = new Decorrelator(statement.columns());
    Statement flat = statement.rewrite(decorrelator::apply);
    return decorrelator.changed ? FilterPushdown.apply(flat) : flat;
  }

  private Relation apply(Relation relation) {
    if (relation instanceof Relation.Join join && builder.isDependent(join)) {
      changed = true;
      return apply(flatten(join));
    }
    return relation.mapInputs(this::apply);
  }

  /** One step: the join, with a right side that is smaller or no longer dependent. */
  private Relation flatten(Relation.Join join) {
    Relation right = join.right();
    boolean isInner = join.type() == JoinRelType.INNER;
    if (isInner && (right instanceof Relation.Compute || right instanceof Relation.Filter)) {
      Relation above = right.mapInputs(input -> join.with(join.left(), input, List.of()));
      return Relation.Filter.of(above, join.conditions());
    }
    if (right instanceof Relation.Aggregate totals
        && totals.keys().isEmpty()
        && (isInner || isUnconditionalLeft(join))) {
      return Relation.Filter.of(joinTotals(join.left(), totals), join.conditions());
    }
    Optional<Lifting.Lifted> lifted =
        isGuarded(join) ? Optional.empty() : lifting(join.left()).lift(right);
    return lifted
        .map(rows -> joinOn(join, join.left(), rows.relation(), Conjunct.exprs(rows.conditions())))
        .orElseGet(() -> unnest(join, unnesting -> unnesting.push(right)));
  }

  private static boolean isUnconditionalLeft(Relation.Join join) {
    return join.type() == JoinRelType.LEFT && join.conditions().isEmpty();
  }

  /**
   * An aggregate without keys has a row for each left row, but grouping by the correlation finds no
   * group for a left row without partners. Hence a LEFT join, and 0 where COUNT is missing.
   */
  private Relation joinTotals(Relation left, Relation.Aggregate totals) {
    return builder.withZeroCounts(
        totals.calls(),
        calls -> {
          Relation.Aggregate renamed = Relation.Aggregate.total(totals.input(), calls);
          Relation.Join join = new Relation.Join(JoinRelType.LEFT, left, renamed, List.of());
          return lifting(left)
              .liftGroups(renamed)
              .map(
                  groups ->
                      joinOn(join, left, groups.relation(), Conjunct.exprs(groups.conditions())))
              .orElseGet(() -> unnest(join, unnesting -> unnesting.pushGroups(renamed)));
        });
  }

  private Lifting lifting(Relation left) {
    return new Lifting(builder, left.columns());
  }

  /** The conditions that say for which left rows the right side is needed at all. */
  private static List<Expr> guardsOf(Relation.Join join) {
    ImmutableBitSet left = join.left().columns();
    return join.conditions().stream()
        .filter(c -> left.contains(Columns.of(c)) && Exprs.isDeterministic(c))
        .filter(c -> join.type() != JoinRelType.LEFT_MARK || Filters.isTwoValued(c))
        .toList();
  }

  private static boolean isGuarded(Relation.Join join) {
    return !guardsOf(join).isEmpty() && !Failures.canMove(join.right());
  }

  private Relation unnest(Relation.Join join, Function<Unnesting, Output> push) {
    ImmutableBitSet outer = builder.outerColumns(join.right()).intersect(join.left().columns());
    List<Expr> guards = guardsOf(join);
    // Sub-queries side by side take their domains from the same rows, not each from the last's.
    ImmutableBitSet needed = outer.union(Columns.of(guards));
    Relation source = join.left();
    while (keepsEveryRow(source) && source.inputs().get(0).columns().contains(needed)) {
      source = source.inputs().get(0);
    }
    Relation read = source instanceof Relation.SharedRead ? source : shared(source);
    Output domain = RelationBuilder.distinct(withVariants(Relation.Filter.of(read, guards), outer));
    Output right = push.apply(new Unnesting(builder, domain));
    Output left =
        withVariants(read == source ? join.left() : replace(join.left(), source, read), outer);
    return joinOn(
        join, left.relation(), right.relation(), builder.same(left.columns(), right.columns()));
  }

  /** The domain must not take -0.0 for 0.0, or 24 hours for 1 day. */
  private Output withVariants(Relation rows, ImmutableBitSet outer) {
    List<Expr> used = builder.columns().refs(outer.toList());
    List<Expr> variants =
        used.stream()
            .filter(column -> column.type().hasVariants())
            .map(column -> Exprs.call(new Variant(), Type.BIGINT, column))
            .toList();
    return builder.compute(rows, concat(used, variants));
  }

  /** Whether each row of the first input comes out at least once. */
  private static boolean keepsEveryRow(Relation relation) {
    if (relation instanceof Relation.Join join) {
      return join.type() == JoinRelType.LEFT
          || join.type() == JoinRelType.LEFT_MARK
          || (join.type() == JoinRelType.INNER
              && join.conditions().isEmpty()
              && Relation.isTotal(join.right()));
    }
    return relation instanceof Relation.Compute;
  }

  /** The columns keep their numbers in this read, as the operators above expect. */
  private static Relation shared(Relation rows) {
    List<Integer> columns = rows.columns().toList();
    return new Relation.SharedRead(new SharedRows(new Output(rows, columns)), columns);
  }

  /** Replaces a relation that is reached by way of first inputs. */
  private static Relation replace(Relation top, Relation old, Relation other) {
    return top == old
        ? other
        : top.mapInputs(input -> input == top.inputs().get(0) ? replace(input, old, other) : input);
  }

  /** The join of new sides, whose pairs must first pass {@code correlation}. */
  private static Relation joinOn(
      Relation.Join join, Relation left, Relation right, List<Expr> correlation) {
    // A row for which the correlation is NULL is not in the sub-query, so it marks nothing.
    boolean marks = join.type() == JoinRelType.LEFT_MARK;
    List<Expr> first =
        transform(
            correlation, c -> marks && !Filters.isTwoValued(c) ? Exprs.test(Op.IS_TRUE, c) : c);
    return join.with(left, right, concat(first, join.conditions()));
  }
}
