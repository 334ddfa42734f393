package dev.sluice.rules.rewrite;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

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
 * <p>What a condition passes then meets more rows, so it passes nothing that can fail.
 */
final class Lifting {
  /** An uncorrelated operator that, filtered by the conditions, has the sub-query's rows. */
  record Lifted(Op op, List<Condition> conditions) {}

  private final Algebra algebra;
  private final ImmutableBitSet outer;

  Lifting(Algebra algebra, ImmutableBitSet outer) {
    this.algebra = algebra;
    this.outer = outer;
  }

  /** Returns null if some condition cannot be lifted. */
  @Nullable Lifted lift(Op op) {
    if (!op.uses(outer)) {
      return new Lifted(op, List.of());
    } else if (op instanceof Op.Filter filter) {
      return filter(filter);
    } else if (op instanceof Op.Join join) {
      return join(join);
    } else if (op instanceof Op.Aggregate aggregate) {
      return aggregate.keys().isEmpty() ? null : liftGroups(aggregate);
    } else if (op instanceof Op.Window window) {
      return byKeys(
          window,
          (input, keys) ->
              new Op.Window(input, window.over().alsoPartitionedBy(keys), window.calls()));
    } else if (op instanceof Op.Sort sort) {
      return sort.dropsRows()
          ? byKeys(sort, (input, keys) -> Unnesting.limitEach(algebra, sort, input, keys))
          : lift(sort.input());
    } else if (op instanceof Op.Unary unary
        && unary.expressions().stream().allMatch(this::canStay)) {
      Lifted input = lift(unary.input());
      return input == null ? null : new Lifted(unary.withInput(input.op()), input.conditions());
    }
    return null;
  }

  /** As {@link #lift}, but an aggregate without keys gets no row for an empty input. */
  @Nullable Lifted liftGroups(Op.Aggregate aggregate) {
    return byKeys(
        aggregate,
        (input, keys) ->
            new Op.Aggregate(input, Columns.union(aggregate.keys(), keys), aggregate.calls()));
  }

  private boolean canStay(RexNode expression) {
    return canStay(Condition.of(expression));
  }

  private boolean canStay(Condition condition) {
    return condition.canMove() && !condition.columns().intersects(outer);
  }

  private @Nullable Lifted filter(Op.Filter filter) {
    Lifted input = lift(filter.input());
    if (input == null) {
      return null;
    }
    List<Condition> lifted = new ArrayList<>(input.conditions());
    List<Condition> staying = new ArrayList<>();
    filter
        .conditions()
        .forEach(condition -> (canStay(condition) ? staying : lifted).add(condition));
    // As a join key, an equality that can fail would be evaluated for rows without a partner.
    return lifted.size() > 1 && lifted.stream().anyMatch(c -> !c.canMove() && isKey(c))
        ? null
        : new Lifted(Op.Filter.of(input.op(), staying), lifted);
  }

  private boolean isKey(Condition condition) {
    return condition.isKeyBetween(outer, condition.columns().except(outer));
  }

  private @Nullable Lifted join(Op.Join join) {
    if (join.kind() == JoinRelType.FULL
        || !join.conditions().stream().allMatch(this::canStay)
        || (join.isDependent() && !Risk.of(join.right()).canMove())) {
      return null;
    }
    boolean rightLifts = join.kind() == JoinRelType.INNER || !join.right().uses(outer);
    Lifted left = lift(join.left());
    Lifted right = rightLifts ? lift(join.right()) : null;
    if (left == null || right == null) {
      return null;
    }
    return new Lifted(
        join.with(left.op(), right.op(), join.conditions()),
        Columns.concat(left.conditions(), right.conditions()));
  }

  /**
   * Lifts conditions past an operator that works on sets of rows. Each must take or leave a whole
   * set: it equates a key of the rows with an outer value, or it is about outer values alone.
   */
  private @Nullable Lifted byKeys(Op.Unary op, BiFunction<Op, List<RexInputRef>, Op> withKeys) {
    Lifted input = lift(op.input());
    if (input == null) {
      return null;
    }
    Op rows = input.op();
    List<RexInputRef> keys = new ArrayList<>();
    List<Condition> conditions = new ArrayList<>();
    for (Condition condition : input.conditions()) {
      if (condition.isWithin(outer) && condition.canMove()) {
        conditions.add(condition);
        continue;
      }
      if (!condition.canMove() || !isKey(condition)) {
        return null;
      }
      List<RexNode> sides = new ArrayList<>(condition.equated());
      int inner = Columns.usedBy(sides.subList(0, 1)).intersects(outer) ? 1 : 0;
      if (!keepsValuesApart(sides.get(inner).getType(), sides.get(1 - inner).getType())) {
        return null;
      }
      Relation key = algebra.compute(rows, List.of(sides.get(inner)));
      rows = key.op();
      keys.add(key.fields().get(0));
      sides.set(inner, key.fields().get(0));
      RexCall equality = (RexCall) condition.expression();
      conditions.add(Condition.of(equality.clone(equality.getType(), sides)));
    }
    return keys.isEmpty() ? null : new Lifted(withKeys.apply(rows, keys), conditions);
  }

  /** Whether two different keys never equal one outer value, as two BIGINTs may one DOUBLE. */
  private static boolean keepsValuesApart(RelDataType key, RelDataType value) {
    return key.getFamily().equals(value.getFamily())
        && (SqlTypeUtil.isApproximateNumeric(key) || !SqlTypeUtil.isApproximateNumeric(value));
  }
}
