package dev.sluice.rules.rewrite;

import static dev.sluice.rules.algebra.Sequences.concat;
import static dev.sluice.rules.algebra.Sequences.transform;

import com.google.common.base.Equivalence;
import dev.sluice.rules.algebra.CallColumns;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;

/**
 * Recognises relations that differ only in the numbers of their columns. Two with the same
 * fingerprint have the same rows, if their columns are paired in ascending order.
 */
final class Fingerprints {
  private record Structure(
      Class<?> kind, List<?> terms, List<Integer> columns, List<Integer> inputs) {}

  private final Map<Structure, Integer> byStructure = new HashMap<>();
  private final Map<Relation, Integer> known = new IdentityHashMap<>();

  int of(Relation relation) {
    Integer fingerprint = known.get(relation);
    if (fingerprint == null) {
      CancelPoint.check();
      List<Integer> inputs = transform(relation.inputs(), this::of);
      Terms terms = new Terms(relation);
      // What is random is like nothing else.
      List<?> own =
          relation.expressions().stream().allMatch(Exprs::isDeterministic)
              ? relation.accept(terms)
              : List.of(new Object());
      Structure structure =
          new Structure(relation.getClass(), own, terms.of(relation.columns().toList()), inputs);
      fingerprint = byStructure.computeIfAbsent(structure, unused -> byStructure.size());
      known.put(relation, fingerprint);
    }
    return fingerprint;
  }

  /** Counts off the columns of some relations, and leaves any other column a number below 0. */
  static IntUnaryOperator positions(List<Relation> relations) {
    Map<Integer, Integer> positions = new HashMap<>();
    relations.forEach(
        relation ->
            relation
                .columns()
                .forEachInt(column -> positions.putIfAbsent(column, positions.size())));
    return column -> positions.getOrDefault(column, -1 - column);
  }

  /** All that tells an operator from others with the same inputs, with positions for columns. */
  private final class Terms implements Relation.LogicalVisitor<List<?>> {
    private final IntUnaryOperator positions;

    Terms(Relation relation) {
      positions = positions(concat(relation.inputs(), List.of(relation)));
    }

    /** Not by name: a table function gives one name to a file read in several ways. */
    @Override
    public List<?> visit(Relation.Scan scan) {
      return List.of(Equivalence.identity().wrap(scan.source().table()), exprs(scan.filters()));
    }

    @Override
    public List<?> visit(Relation.Constants constants) {
      // Without a row, nothing shows the columns' types.
      return List.of(
          of(constants.outputs()), constants.rows().isEmpty() ? new Object() : constants.rows());
    }

    @Override
    public List<?> visit(Relation.SharedRead read) {
      return List.of(of(read.outputs()), read.shared());
    }

    @Override
    public List<?> visit(Relation.WorkTable table) {
      return List.of(of(table.outputs()), table.recursion());
    }

    @Override
    public List<?> visit(Relation.Filter filter) {
      return exprs(filter.conditions());
    }

    @Override
    public List<?> visit(Relation.Compute compute) {
      return List.of(of(compute.definitions().keySet()), exprs(compute.expressions()));
    }

    @Override
    public List<?> visit(Relation.Expand expand) {
      return List.of(of(expand.added()), transform(expand.rows(), this::exprs));
    }

    @Override
    public List<?> visit(Relation.Sort sort) {
      return Arrays.asList(CallColumns.remap(sort.keys(), positions), sort.offset(), sort.count());
    }

    @Override
    public List<?> visit(Relation.Aggregate aggregate) {
      return List.of(
          of(aggregate.calls().keySet()),
          transform(aggregate.calls().values(), call -> CallColumns.remap(call, positions)));
    }

    @Override
    public List<?> visit(Relation.Window window) {
      return List.of(
          of(window.partition().toList()),
          CallColumns.remap(window.order(), positions),
          of(window.calls().keySet()),
          transform(window.calls().values(), call -> CallColumns.remap(call, positions)));
    }

    @Override
    public List<?> visit(Relation.Union union) {
      return List.of(
          of(union.outputs()), transform(union.branches(), branch -> of(branch.columns())));
    }

    @Override
    public List<?> visit(Relation.Recursion recursion) {
      return List.of(new Object());
    }

    @Override
    public List<?> visit(Relation.Join join) {
      return List.of(join.type(), exprs(join.conditions()));
    }

    List<Integer> of(Collection<Integer> columns) {
      return transform(columns, positions::applyAsInt);
    }

    private List<Expr> exprs(Collection<Expr> exprs) {
      return transform(exprs, expr -> Exprs.remap(expr, positions));
    }
  }
}
