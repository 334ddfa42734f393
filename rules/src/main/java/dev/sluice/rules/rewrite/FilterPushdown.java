package dev.sluice.rules.rewrite;

import static dev.sluice.rules.algebra.Sequences.concat;
import static dev.sluice.rules.algebra.Sequences.transform;
import static dev.sluice.rules.algebra.Sequences.zip;

import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.Definitions;
import dev.sluice.rules.algebra.Filters;
import dev.sluice.rules.algebra.Output;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.rules.algebra.Statement;
import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Moves conditions as near to the tables as they may go, and turns outer joins whose padded rows
 * are discarded anyway into inner ones. A condition that can fail stays where the query put it, as
 * does one that refers to an enclosing query, or that would multiply on the way.
 */
public final class FilterPushdown implements Relation.LogicalVisitor<Relation> {
  private final Columns columns;

  /** What the visited operator is to be filtered by. */
  private final List<Conjunct> conditions;

  /** What else must be TRUE further up for a row to matter. */
  private final List<Conjunct> later;

  private FilterPushdown(Columns columns, List<Conjunct> conditions, List<Conjunct> later) {
    this.columns = columns;
    this.conditions = conditions;
    this.later = later;
  }

  public static Statement apply(Statement statement) {
    return statement.rewrite(
        new FilterPushdown(statement.columns(), List.of(), List.of())::restart);
  }

  private Relation restart(Relation relation) {
    return push(relation, List.of(), List.of());
  }

  private Relation push(Relation relation, List<Conjunct> moving, List<Conjunct> above) {
    CancelPoint.check();
    if (moving.stream().anyMatch(condition -> condition.expr().equals(Exprs.FALSE))) {
      return new Relation.Constants(relation.columns().toList(), List.of());
    }
    return relation.accept(new FilterPushdown(columns, moving, above));
  }

  @Override
  public Relation visit(Relation.Scan scan) {
    return stopAt(scan);
  }

  @Override
  public Relation visit(Relation.Constants constants) {
    return stopAt(constants);
  }

  @Override
  public Relation visit(Relation.SharedRead read) {
    return stopAt(read);
  }

  @Override
  public Relation visit(Relation.WorkTable table) {
    return stopAt(table);
  }

  @Override
  public Relation visit(Relation.Recursion recursion) {
    return stopAt(recursion);
  }

  @Override
  public Relation visit(Relation.Expand expand) {
    return passThrough(expand);
  }

  @Override
  public Relation visit(Relation.Sort sort) {
    return passThrough(sort);
  }

  @Override
  public Relation visit(Relation.Aggregate aggregate) {
    return passThrough(aggregate);
  }

  @Override
  public Relation visit(Relation.Window window) {
    return passThrough(window);
  }

  @Override
  public Relation visit(Relation.Filter filter) {
    return push(filter.input(), concat(Conjunct.all(filter.conditions()), conditions), later);
  }

  @Override
  public Relation visit(Relation.Compute compute) {
    ImmutableBitSet passing = compute.passingColumns();
    List<Conjunct> moving = new ArrayList<>();
    List<Conjunct> staying = new ArrayList<>();
    for (Conjunct condition : conditions) {
      List<Conjunct> below = null;
      if (condition.isWithin(passing)) {
        below = List.of(condition);
      } else if (condition.isWithin(compute.columns())) {
        Expr inlined = Definitions.inlineIfSmall(condition.expr(), compute.definitions());
        below = inlined == null ? null : Conjunct.all(Filters.of(inlined));
      }
      if (below != null && below.stream().allMatch(Conjunct::canMove)) {
        moving.addAll(below);
      } else {
        staying.add(condition);
      }
    }
    return filter(
        compute.withInput(push(compute.input(), moving, concat(later, staying))), staying);
  }

  @Override
  public Relation visit(Relation.Union union) {
    List<Conjunct> staying = new ArrayList<>(conditions);
    ImmutableBitSet available = union.columns();
    List<Conjunct> moving = take(staying, c -> c.canMove() && c.isWithin(available));
    List<Relation> inputs = new ArrayList<>();
    for (Output branch : union.branches()) {
      Map<Integer, Expr> names = zip(union.outputs(), columns.refs(branch.columns()));
      List<Conjunct> own = transform(moving, c -> Conjunct.of(Definitions.inline(c.expr(), names)));
      inputs.add(push(branch.relation(), own, List.of()));
    }
    return filter(union.withInputs(inputs), staying);
  }

  @Override
  public Relation visit(Relation.Join original) {
    List<Conjunct> above = concat(later, conditions);
    Relation.Join join = OuterJoins.narrow(original, above);
    if (join.type() == JoinRelType.INNER) {
      return innerJoin(join);
    }
    Relation anti = OuterJoins.asAntiJoin(join, conditions, columns);
    if (anti != null) {
      return push(anti, List.of(), later);
    }
    return join.type() == JoinRelType.FULL ? stopAt(join) : leftJoin(join, above);
  }

  private Relation stopAt(Relation relation) {
    return filter(relation.mapInputs(this::restart), conditions);
  }

  private Relation passThrough(Relation.Unary unary) {
    List<Conjunct> staying = new ArrayList<>(conditions);
    ImmutableBitSet passing = unary.passingColumns();
    List<Conjunct> moving =
        passing.isEmpty() ? List.of() : take(staying, c -> c.canMove() && c.isWithin(passing));
    return filter(unary.withInput(push(unary.input(), moving, List.of())), staying);
  }

  private Relation innerJoin(Relation.Join join) {
    ImmutableBitSet left = join.left().columns();
    ImmutableBitSet right = join.right().columns();
    List<Conjunct> rest = concat(Conjunct.all(join.conditions()), conditions);
    rest.addAll(Implications.of(rest, join));
    List<Conjunct> toLeft = take(rest, c -> c.canMove() && c.isWithin(left));
    List<Conjunct> toRight = take(rest, c -> c.canMove() && c.isWithin(right));
    List<Conjunct> on = take(rest, c -> c.canMove() && c.isWithin(join.columns()));
    toLeft.addAll(Implications.fromAlternatives(on, left));
    toRight.addAll(Implications.fromAlternatives(on, right));
    // A cross product would evaluate an equality that can fail for every row of both sides anyway.
    if (on.stream().noneMatch(c -> c.isKeyBetween(left, right))) {
      on.addAll(take(rest, c -> c.isLastResort() && c.isKeyBetween(left, right)));
    }
    toLeft.addAll(take(rest, c -> c.isWithin(left) && isOnlyKey(c, join.left(), toLeft)));
    toRight.addAll(take(rest, c -> c.isWithin(right) && isOnlyKey(c, join.right(), toRight)));
    List<Conjunct> applied = concat(later, concat(on, rest));
    return filter(
        join.with(
            push(join.left(), toLeft, applied), push(join.right(), toRight, applied), ordered(on)),
        rest);
  }

  /** Whether a join in the relation is a cross product without {@code key}, which can fail. */
  private static boolean isOnlyKey(Conjunct key, Relation relation, List<Conjunct> others) {
    if (!key.isLastResort()
        || !(relation instanceof Relation.Join join)
        || join.type() != JoinRelType.INNER) {
      return false;
    }
    ImmutableBitSet left = join.left().columns();
    ImmutableBitSet right = join.right().columns();
    if (key.isWithin(left) || key.isWithin(right)) {
      return isOnlyKey(key, key.isWithin(left) ? join.left() : join.right(), others);
    }
    return key.isKeyBetween(left, right)
        && concat(others, Conjunct.all(join.conditions())).stream()
            .noneMatch(c -> c.isKeyBetween(left, right));
  }

  /** A LEFT, SEMI, ANTI or mark join. */
  private Relation leftJoin(Relation.Join join, List<Conjunct> above) {
    ImmutableBitSet left = join.left().columns();
    ImmutableBitSet right = join.right().columns();
    List<Conjunct> rest = new ArrayList<>(conditions);
    List<Conjunct> toLeft = take(rest, c -> c.canMove() && c.isWithin(left));
    List<Conjunct> on = Conjunct.all(join.conditions());
    List<Conjunct> toRight = new ArrayList<>();
    List<Conjunct> matching = List.of();
    // In a mark join, a condition that is NULL differs from one that is FALSE.
    if (join.type() != JoinRelType.LEFT_MARK) {
      matching = List.copyOf(on);
      List<Conjunct> implied = Implications.of(concat(toLeft, on), join);
      toRight.addAll(take(on, c -> c.canMove() && c.isWithin(right)));
      toRight.addAll(take(implied, c -> c.isWithin(right)));
      toRight.addAll(Implications.fromAlternatives(on, right));
      if (join.type() == JoinRelType.SEMI) {
        toLeft.addAll(take(on, c -> c.canMove() && c.isWithin(left)));
        toLeft.addAll(implied);
      }
    }
    List<Conjunct> leftMatters = join.type() == JoinRelType.SEMI ? concat(above, matching) : above;
    return filter(
        join.with(
            push(join.left(), toLeft, leftMatters),
            push(join.right(), toRight, matching),
            ordered(on)),
        rest);
  }

  /** Removes the conditions that pass the test from the list, and returns them. */
  private static List<Conjunct> take(List<Conjunct> conditions, Predicate<Conjunct> test) {
    List<Conjunct> taken = new ArrayList<>();
    conditions.removeIf(condition -> test.test(condition) && taken.add(condition));
    return taken;
  }

  private static Relation filter(Relation input, List<Conjunct> conditions) {
    return Relation.Filter.of(input, ordered(conditions));
  }

  /** Drops repeats, and puts the conditions that cannot fail first. */
  private static List<Expr> ordered(List<Conjunct> conditions) {
    Set<Expr> seen = new HashSet<>();
    return conditions.stream()
        .filter(c -> seen.add(c.expr()) || !Exprs.isDeterministic(c.expr()))
        .sorted(Comparator.comparing(c -> !c.isSafe()))
        .map(Conjunct::expr)
        .toList();
  }
}
