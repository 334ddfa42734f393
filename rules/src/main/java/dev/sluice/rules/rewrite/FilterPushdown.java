package dev.sluice.rules.rewrite;

import com.google.common.collect.ImmutableList;
import dev.sluice.runtime.error.CancelPoint;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Moves conditions as near to the tables as they may go, and turns outer joins whose padded rows
 * are discarded anyway into inner ones. A condition that can fail stays where the query put it, as
 * does one that refers to an enclosing query.
 */
final class FilterPushdown {
  private final Algebra algebra;
  private final Implications implications;

  FilterPushdown(Algebra algebra) {
    this.algebra = algebra;
    this.implications = new Implications(algebra);
  }

  Op apply(Op op) {
    return push(op, List.of(), List.of());
  }

  /**
   * Filters {@code op} by {@code conditions}.
   *
   * @param later what else must be TRUE further up for a row to matter
   */
  private Op push(Op op, List<Condition> conditions, List<Condition> later) {
    CancelPoint.check();
    if (op instanceof Op.Filter filter) {
      return push(filter.input(), Columns.concat(filter.conditions(), conditions), later);
    }
    if (conditions.stream().anyMatch(c -> Simplifier.isLiteral(c.expression(), false))) {
      return algebra.values(algebra.columns(op.columns()), ImmutableList.of());
    }
    if (op instanceof Op.Join join) {
      return join(join, conditions, later);
    } else if (op instanceof Op.Compute compute) {
      return compute(compute, conditions, later);
    } else if (op instanceof Op.Union union) {
      return union(union, conditions);
    } else if (op instanceof Op.Unary unary) {
      List<Condition> staying = new ArrayList<>(conditions);
      ImmutableBitSet passing = passingColumns(unary);
      List<Condition> moving =
          passing.isEmpty() ? List.of() : take(staying, c -> c.canMove() && c.isWithin(passing));
      return filter(unary.withInput(push(unary.input(), moving, List.of())), staying);
    }
    return filter(op.mapInputs(this::apply), conditions);
  }

  /** The columns by which filtering before the operator has the same effect as after it. */
  private static ImmutableBitSet passingColumns(Op.Unary op) {
    if (op instanceof Op.Aggregate aggregate) {
      return Columns.usedBy(aggregate.keys());
    } else if (op instanceof Op.Window window) {
      return Columns.usedBy(window.over().partition());
    } else if (op instanceof Op.Sort sort && sort.dropsRows()) {
      return ImmutableBitSet.of();
    }
    return op.input().columns();
  }

  private Op compute(Op.Compute compute, List<Condition> conditions, List<Condition> later) {
    ImmutableBitSet available = compute.columns();
    List<Condition> moving = new ArrayList<>();
    List<Condition> staying = new ArrayList<>();
    for (Condition condition : conditions) {
      List<Condition> inlined = replace(condition, compute.definitions());
      if (condition.isWithin(available) && inlined.stream().allMatch(Condition::canMove)) {
        moving.addAll(inlined);
      } else {
        staying.add(condition);
      }
    }
    Op input = push(compute.input(), moving, Columns.concat(later, staying));
    return filter(compute.withInput(input), staying);
  }

  private Op union(Op.Union union, List<Condition> conditions) {
    List<Condition> staying = new ArrayList<>(conditions);
    ImmutableBitSet available = union.columns();
    List<Condition> moving = take(staying, c -> c.canMove() && c.isWithin(available));
    List<Op> inputs = new ArrayList<>();
    for (Relation branch : union.branches()) {
      Map<RexInputRef, RexInputRef> names = Columns.zip(union.outputs(), branch.fields());
      List<Condition> own = moving.stream().flatMap(c -> replace(c, names).stream()).toList();
      inputs.add(push(branch.op(), own, List.of()));
    }
    return filter(union.withInputs(inputs), staying);
  }

  private List<Condition> replace(Condition condition, Map<RexInputRef, ? extends RexNode> values) {
    RexNode replaced = Columns.replace(condition.expression(), values);
    return replaced.equals(condition.expression())
        ? List.of(condition)
        : algebra.conditions(replaced);
  }

  private Op join(Op.Join original, List<Condition> conditions, List<Condition> later) {
    List<Condition> above = Columns.concat(later, conditions);
    Op.Join join = OuterJoins.narrow(original, above);
    if (join.kind() == JoinRelType.INNER) {
      return innerJoin(join, Columns.concat(join.conditions(), conditions), later);
    }
    Op anti = OuterJoins.asAntiJoin(join, conditions, algebra);
    if (anti != null) {
      return push(anti, List.of(), later);
    }
    if (join.kind() == JoinRelType.FULL) {
      return filter(join.mapInputs(this::apply), conditions);
    }
    return leftJoin(join, conditions, above);
  }

  private Op innerJoin(Op.Join join, List<Condition> conditions, List<Condition> later) {
    ImmutableBitSet left = join.left().columns();
    ImmutableBitSet right = join.right().columns();
    ImmutableBitSet both = left.union(right);
    List<Condition> rest = new ArrayList<>(conditions);
    rest.addAll(implications.of(conditions, join));
    List<Condition> toLeft = take(rest, c -> c.canMove() && c.isWithin(left));
    List<Condition> toRight = take(rest, c -> c.canMove() && c.isWithin(right));
    List<Condition> on = take(rest, c -> c.canMove() && c.isWithin(both));
    toLeft.addAll(implications.fromAlternatives(on, left));
    toRight.addAll(implications.fromAlternatives(on, right));
    // A cross product would evaluate an equality that can fail for every row of both sides anyway.
    if (on.stream().noneMatch(c -> c.isKeyBetween(left, right))) {
      on.addAll(take(rest, c -> c.risk() == Risk.ERROR && c.isKeyBetween(left, right)));
    }
    toLeft.addAll(take(rest, c -> c.isWithin(left) && isOnlyKey(c, join.left(), toLeft)));
    toRight.addAll(take(rest, c -> c.isWithin(right) && isOnlyKey(c, join.right(), toRight)));
    List<Condition> applied = Columns.concat(later, Columns.concat(on, rest));
    return filter(
        join.with(
            push(join.left(), toLeft, applied), push(join.right(), toRight, applied), ordered(on)),
        rest);
  }

  /** Whether a join in {@code op} is a cross product without {@code key}, which can fail. */
  private static boolean isOnlyKey(Condition key, Op op, List<Condition> others) {
    if (key.risk() != Risk.ERROR
        || !(op instanceof Op.Join join)
        || join.kind() != JoinRelType.INNER) {
      return false;
    }
    ImmutableBitSet left = join.left().columns();
    ImmutableBitSet right = join.right().columns();
    if (key.isWithin(left) || key.isWithin(right)) {
      return isOnlyKey(key, key.isWithin(left) ? join.left() : join.right(), others);
    }
    return key.isKeyBetween(left, right)
        && Columns.concat(others, join.conditions()).stream()
            .noneMatch(c -> c.isKeyBetween(left, right));
  }

  /** A LEFT, SEMI, ANTI or mark join. */
  private Op leftJoin(Op.Join join, List<Condition> conditions, List<Condition> above) {
    ImmutableBitSet left = join.left().columns();
    ImmutableBitSet right = join.right().columns();
    List<Condition> rest = new ArrayList<>(conditions);
    List<Condition> toLeft = take(rest, c -> c.canMove() && c.isWithin(left));
    List<Condition> on = new ArrayList<>(join.conditions());
    List<Condition> toRight = new ArrayList<>();
    List<Condition> matching = List.of();
    // In a mark join, a condition that is NULL differs from one that is FALSE.
    if (join.kind() != JoinRelType.LEFT_MARK) {
      matching = join.conditions();
      List<Condition> implied = implications.of(Columns.concat(toLeft, on), join);
      toRight.addAll(take(on, c -> c.canMove() && c.isWithin(right)));
      toRight.addAll(take(implied, c -> c.isWithin(right)));
      toRight.addAll(implications.fromAlternatives(on, right));
      if (join.kind() == JoinRelType.SEMI) {
        toLeft.addAll(take(on, c -> c.canMove() && c.isWithin(left)));
        toLeft.addAll(implied);
      }
    }
    List<Condition> leftMatters =
        join.kind() == JoinRelType.SEMI ? Columns.concat(above, matching) : above;
    return filter(
        join.with(
            push(join.left(), toLeft, leftMatters),
            push(join.right(), toRight, matching),
            ordered(on)),
        rest);
  }

  /** Removes the conditions that pass the test from the list, and returns them. */
  private static List<Condition> take(List<Condition> conditions, Predicate<Condition> test) {
    List<Condition> taken = new ArrayList<>();
    conditions.removeIf(condition -> test.test(condition) && taken.add(condition));
    return taken;
  }

  private static Op filter(Op input, List<Condition> conditions) {
    return Op.Filter.of(input, ordered(conditions));
  }

  /** Drops repeats, and puts the conditions that cannot fail first. */
  private static List<Condition> ordered(List<Condition> conditions) {
    Set<Condition> seen = new HashSet<>();
    return conditions.stream()
        .filter(c -> c.risk() == Risk.FIXED || seen.add(c))
        .sorted(Comparator.comparing(c -> c.risk() != Risk.NONE))
        .toList();
  }
}
