package dev.sluice.rules.rewrite;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Replaces dependent joins by ordinary ones, outermost first, so that the left side of the join at
 * hand never depends on anything. {@link Lifting} gives the better plan and is tried first; {@link
 * Unnesting} works for every sub-query.
 */
final class Decorrelator {
  private final Algebra algebra;

  Decorrelator(Algebra algebra) {
    this.algebra = algebra;
  }

  Op apply(Op op) {
    if (op instanceof Op.Join join && join.isDependent()) {
      return apply(flatten(join));
    }
    return op.mapInputs(this::apply);
  }

  /** One step: the join, with a right side that is smaller or no longer dependent. */
  private Op flatten(Op.Join join) {
    Op right = join.right();

    if (join.kind() == JoinRelType.INNER
        && (right instanceof Op.Compute || right instanceof Op.Filter)) {
      Op.Unary step = (Op.Unary) right;
      Op pairs = join.with(join.left(), step.input(), List.of());
      return Op.Filter.of(step.withInput(pairs), join.conditions());
    }
    boolean isTotal = right instanceof Op.Aggregate aggregate && aggregate.keys().isEmpty();
    if (isTotal && (join.kind() == JoinRelType.INNER || isUnconditionalLeft(join))) {
      return Op.Filter.of(joinTotals(join.left(), (Op.Aggregate) right), join.conditions());
    }
    Lifting.Lifted lifted = isGuarded(join) ? null : lifting(join.left()).lift(right);
    if (lifted != null) {
      return joinOn(join, join.left(), lifted.op(), lifted.conditions());
    }
    return unnest(join, Unnesting::push);
  }

  private static boolean isUnconditionalLeft(Op.Join join) {
    return join.kind() == JoinRelType.LEFT && join.conditions().isEmpty();
  }

  /**
   * An aggregate without keys has a row for each left row, but grouping by the correlation finds no
   * group for a left row without partners. Hence a LEFT join, and 0 where COUNT is missing.
   */
  private Op joinTotals(Op left, Op.Aggregate totals) {
    return algebra.withZeroCounts(
        totals.calls(),
        calls -> {
          Op.Aggregate renamed = new Op.Aggregate(totals.input(), List.of(), calls);
          Op.Join join = new Op.Join(JoinRelType.LEFT, left, renamed, List.of());
          Lifting.Lifted groups = lifting(left).liftGroups(renamed);
          return groups == null
              ? unnest(join, (unnesting, right) -> unnesting.pushGroups(renamed))
              : joinOn(join, left, groups.op(), groups.conditions());
        });
  }

  private Lifting lifting(Op left) {
    return new Lifting(algebra, left.columns());
  }

  /** The conditions that say for which left rows the right side is needed at all. */
  private static List<Condition> guardsOf(Op.Join join) {
    ImmutableBitSet left = join.left().columns();
    return join.conditions().stream()
        .filter(c -> c.isWithin(left) && RexUtil.isDeterministic(c.expression()))
        .filter(c -> join.kind() != JoinRelType.LEFT_MARK || isTwoValued(c.expression()))
        .toList();
  }

  private static boolean isGuarded(Op.Join join) {
    return !guardsOf(join).isEmpty() && !Risk.of(join.right()).canMove();
  }

  private Op unnest(Op.Join join, BiFunction<Unnesting, Op, Relation> push) {
    List<RexInputRef> leftColumns = algebra.columns(join.left().columns());
    List<RexInputRef> outer =
        algebra.columns(usedIn(join.right()).intersect(join.left().columns()));
    Relation left = new Relation(join.left(), leftColumns);
    // The columns keep their numbers in this read, as the operators above expect.
    Op asking = Op.Filter.of(new Op.Reread(left, leftColumns), guardsOf(join));
    Relation domain = Algebra.distinct(new Relation(asking, outer));
    Relation right = push.apply(new Unnesting(algebra, domain), join.right());
    return joinOn(
        join, new Op.Reread(left, leftColumns), right.op(), algebra.same(outer, right.fields()));
  }

  private static ImmutableBitSet usedIn(Op op) {
    ImmutableBitSet used = Columns.usedBy(op.expressions());
    for (Op input : op.inputs()) {
      used = used.union(usedIn(input));
    }
    return used;
  }

  /** The join of new sides, whose pairs must first pass {@code correlation}. */
  private Op joinOn(Op.Join join, Op left, Op right, List<Condition> correlation) {
    List<Condition> conditions = new ArrayList<>();
    for (Condition condition : correlation) {
      // A row for which the correlation is NULL is not in the sub-query, so it marks nothing.
      conditions.add(
          join.kind() != JoinRelType.LEFT_MARK || isTwoValued(condition.expression())
              ? condition
              : Condition.of(algebra.call(SqlStdOperatorTable.IS_TRUE, condition.expression())));
    }
    conditions.addAll(join.conditions());
    return join.with(left, right, conditions);
  }

  private static boolean isTwoValued(RexNode condition) {
    return switch (condition.getKind()) {
      case IS_TRUE, IS_NOT_TRUE, IS_NOT_FALSE, IS_NULL, IS_NOT_DISTINCT_FROM -> true;
      default -> false;
    };
  }
}
