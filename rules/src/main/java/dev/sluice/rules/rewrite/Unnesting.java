package dev.sluice.rules.rewrite;

import static dev.sluice.rules.algebra.Sequences.concat;
import static dev.sluice.rules.algebra.Sequences.transform;
import static dev.sluice.rules.algebra.Sequences.zip;

import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.Definitions;
import dev.sluice.rules.algebra.Output;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.rules.algebra.RelationBuilder;
import dev.sluice.rules.algebra.SharedRows;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Decorrelates any sub-query, after Neumann and Kemper, "Unnesting Arbitrary Queries" (2015).
 *
 * <p>The <em>domain</em> is the distinct values of the outer columns that the sub-query uses. The
 * sub-query is answered for all of them at once: the domain is joined in at the bottom, and every
 * operator above keeps the answers apart by the domain's columns.
 *
 * <pre>
 * SELECT max(v) FROM s WHERE s.k &lt; t.k    becomes
 * SELECT d.k, max(v) FROM s, (SELECT DISTINCT k FROM t) d WHERE s.k &lt; d.k GROUP BY d.k
 * </pre>
 */
final class Unnesting implements Relation.LogicalVisitor<Output> {
  private final RelationBuilder builder;
  private final Columns columns;
  private final SharedRows domain;
  private final List<Integer> outer;
  private final ImmutableBitSet outerSet;

  /** The domain's columns are the outer columns themselves. */
  Unnesting(RelationBuilder builder, Output domain) {
    this.builder = builder;
    this.columns = builder.columns();
    this.domain = new SharedRows(domain);
    this.outer = domain.columns();
    this.outerSet = domain.columnSet();
  }

  /** The relation's rows for the whole domain, and the columns that hold the domain's values. */
  Output push(Relation relation) {
    return builder.refersTo(relation, outerSet) ? relation.accept(this) : withDomain(relation);
  }

  /** As {@link #push}, but an aggregate without keys gets no row for an empty input. */
  Output pushGroups(Relation.Aggregate aggregate) {
    Output input = push(aggregate.input());
    return input.with(
        new Relation.Aggregate(
            input.relation(), aggregate.keys().union(input.columnSet()), aggregate.calls()));
  }

  /** Applies the sort's OFFSET and LIMIT to each group of rows with equal keys. */
  static Relation limitEach(
      Columns columns, Relation.Sort sort, Relation input, ImmutableBitSet keys) {
    int number = columns.add(Type.BIGINT);
    List<Expr> conditions = new ArrayList<>();
    Expr position = columns.ref(number);
    Expr offset = sort.offset();
    if (offset != null) {
      conditions.add(Exprs.test(Op.GREATER, position, offset));
      position = Exprs.call(Op.SUBTRACT, Type.BIGINT, position, offset);
    }
    Expr count = sort.count();
    if (count != null) {
      conditions.add(Exprs.test(Op.LESS_OR_EQUAL, position, count));
    }
    return new Relation.Filter(
        RelationBuilder.numberRows(input, keys, sort.keys(), number), conditions);
  }

  @Override
  public Output visit(Relation.Scan scan) {
    return withDomain(scan);
  }

  @Override
  public Output visit(Relation.Constants constants) {
    return withDomain(constants);
  }

  @Override
  public Output visit(Relation.SharedRead read) {
    return withDomain(read);
  }

  @Override
  public Output visit(Relation.WorkTable table) {
    return withDomain(table);
  }

  @Override
  public Output visit(Relation.Filter filter) {
    return rowByRow(filter);
  }

  @Override
  public Output visit(Relation.Compute compute) {
    return rowByRow(compute);
  }

  @Override
  public Output visit(Relation.Expand expand) {
    return rowByRow(expand);
  }

  @Override
  public Output visit(Relation.Sort sort) {
    Output input = push(sort.input());
    return sort.keepsAllRows()
        ? input
        : input.with(limitEach(columns, sort, input.relation(), input.columnSet()));
  }

  @Override
  public Output visit(Relation.Aggregate aggregate) {
    if (!aggregate.keys().isEmpty()) {
      return pushGroups(aggregate);
    }
    Output all = builder.read(domain);
    return all.with(
        builder.withZeroCounts(
            aggregate.calls(),
            calls -> {
              Output groups = pushGroups(Relation.Aggregate.total(aggregate.input(), calls));
              List<Expr> same = builder.same(all.columns(), groups.columns());
              return new Relation.Join(JoinRelType.LEFT, all.relation(), groups.relation(), same);
            }));
  }

  @Override
  public Output visit(Relation.Window window) {
    Output input = push(window.input());
    ImmutableBitSet partition = window.partition().union(input.columnSet());
    return input.with(
        new Relation.Window(input.relation(), partition, window.order(), window.calls()));
  }

  @Override
  public Output visit(Relation.Union union) {
    List<Output> branches = transform(union.branches(), this::widen);
    List<Integer> values = columns.addLike(outer);
    return new Output(new Relation.Union(branches, concat(union.outputs(), values)), values);
  }

  /** The work table carries the domain's values too, and the step picks its own rows from it. */
  @Override
  public Output visit(Relation.Recursion recursion) {
    Output seed = recursion.branches().get(0);
    Output step = recursion.branches().get(1);
    List<Output> branches =
        List.of(widen(seed), widen(step.with(widenWorkTable(step.relation(), recursion.number()))));
    List<Integer> values = columns.addLike(outer);
    List<Integer> outputs = concat(recursion.outputs(), values);
    return new Output(
        new Relation.Recursion(branches, outputs, recursion.number(), recursion.distinct()),
        values);
  }

  /** A correlated right side comes to depend on the left side, and is decorrelated in its turn. */
  @Override
  public Output visit(Relation.Join join) {
    if (join.type() == JoinRelType.FULL) {
      return fullJoin(join);
    }
    boolean onlyRight =
        join.type() == JoinRelType.INNER
            && !builder.refersTo(join.left(), outerSet)
            && !builder.isDependent(join);
    Output side = push(onlyRight ? join.right() : join.left());
    UnaryOperator<Expr> renaming = renaming(side);
    Relation pushed =
        onlyRight
            ? join.with(join.left(), side.relation(), join.conditions())
            : join.with(side.relation(), renameAll(join.right(), renaming), join.conditions());
    return side.with(pushed.mapExpressions(renaming));
  }

  private Output fullJoin(Relation.Join join) {
    Output left = push(join.left());
    Output right = push(join.right());
    List<Expr> conditions =
        concat(
            builder.same(left.columns(), right.columns()),
            transform(join.conditions(), renaming(left)));
    List<Expr> values = new ArrayList<>();
    for (int i = 0; i < outer.size(); i++) {
      values.add(
          RelationBuilder.coalesce(
              columns.ref(left.columns().get(i)), columns.ref(right.columns().get(i))));
    }
    return builder.compute(join.with(left.relation(), right.relation(), conditions), values);
  }

  private Output withDomain(Relation relation) {
    Output values = builder.read(domain);
    return values.with(
        new Relation.Join(JoinRelType.INNER, relation, values.relation(), List.of()));
  }

  private Output rowByRow(Relation.Unary unary) {
    Output input = push(unary.input());
    // Renamed first: a computed column must not merge with those that make the domain's values.
    return input.with(unary.mapExpressions(renaming(input)).withInputs(List.of(input.relation())));
  }

  private Output widen(Output branch) {
    Output pushed = push(branch.relation());
    return new Output(pushed.relation(), concat(branch.columns(), pushed.columns()));
  }

  private Relation widenWorkTable(Relation relation, int recursion) {
    if (relation instanceof Relation.WorkTable table && table.recursion() == recursion) {
      List<Integer> values = columns.addLike(outer);
      return new Relation.Filter(
          new Relation.WorkTable(recursion, concat(table.outputs(), values)),
          builder.same(values, outer));
    }
    return relation.mapInputs(input -> widenWorkTable(input, recursion));
  }

  private Relation renameAll(Relation relation, UnaryOperator<Expr> renaming) {
    return builder.refersTo(relation, outerSet)
        ? relation.mapExpressions(renaming).mapInputs(input -> renameAll(input, renaming))
        : relation;
  }

  /** Makes an expression read the domain's values, as {@code rows} has them, for the outer ones. */
  private UnaryOperator<Expr> renaming(Output rows) {
    Map<Integer, Expr> values = zip(outer, columns.refs(rows.columns()));
    return expr -> Definitions.inline(expr, values);
  }
}
