package dev.sluice.rules.rewrite;

import static dev.sluice.rules.algebra.Sequences.transform;

import com.google.common.collect.Lists;
import dev.sluice.rules.algebra.HashJoin;
import dev.sluice.rules.algebra.Output;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.rules.algebra.SharedRows;
import dev.sluice.rules.algebra.Statement;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.plan.WindowCall;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.util.ImmutableBitSet;

/** Removes whatever computes a column that nothing reads. */
public final class Pruner implements Relation.Visitor<Relation> {
  private final ImmutableBitSet live;

  private Pruner(ImmutableBitSet live) {
    this.live = live;
  }

  public static Statement prune(Statement statement) {
    Output result = statement.result();
    Statement pruned =
        statement.withResult(new Pruner(result.columnSet()).prune(result.relation()));
    // Readers come first, so that all of them have spoken by the time a body is pruned.
    for (SharedRows rows : Lists.reverse(pruned.shared())) {
      rows.replace(new Pruner(rows.columnsRead()).prune(rows.body().relation()));
    }
    return pruned;
  }

  private Relation prune(Relation relation) {
    return relation.accept(this);
  }

  private Relation pruneInputs(Relation narrowed) {
    return narrowed.mapInputs(new Pruner(live.union(narrowed.reads()))::prune);
  }

  @Override
  public Relation visit(Relation.Scan scan) {
    return scan;
  }

  @Override
  public Relation visit(Relation.Constants constants) {
    List<Integer> outputs = constants.outputs();
    return new Relation.Constants(keep(outputs, outputs), keepInEach(constants.rows(), outputs));
  }

  @Override
  public Relation visit(Relation.SharedRead read) {
    for (int i = 0; i < read.outputs().size(); i++) {
      if (live.get(read.outputs().get(i))) {
        read.shared().markRead(i);
      }
    }
    return read;
  }

  @Override
  public Relation visit(Relation.WorkTable table) {
    return table;
  }

  @Override
  public Relation visit(Relation.Filter filter) {
    return pruneInputs(filter);
  }

  @Override
  public Relation visit(Relation.Compute compute) {
    Map<Integer, Expr> kept = keep(compute.definitions());
    return kept.isEmpty()
        ? prune(compute.input())
        : pruneInputs(new Relation.Compute(compute.input(), kept));
  }

  @Override
  public Relation visit(Relation.Expand expand) {
    List<Integer> added = expand.added();
    return pruneInputs(
        new Relation.Expand(expand.input(), keep(added, added), keepInEach(expand.rows(), added)));
  }

  @Override
  public Relation visit(Relation.Sort sort) {
    return pruneInputs(sort);
  }

  @Override
  public Relation visit(Relation.Aggregate aggregate) {
    Map<Integer, AggregateCall> kept = keep(aggregate.calls());
    return kept.isEmpty() && aggregate.keys().isEmpty()
        ? new Relation.Constants(List.of(), List.of(List.of()))
        : pruneInputs(new Relation.Aggregate(aggregate.input(), aggregate.keys(), kept));
  }

  @Override
  public Relation visit(Relation.Window window) {
    Map<Integer, WindowCall> kept = keep(window.calls());
    return kept.isEmpty()
        ? prune(window.input())
        : pruneInputs(
            new Relation.Window(window.input(), window.partition(), window.order(), kept));
  }

  @Override
  public Relation visit(Relation.Union union) {
    List<Integer> outputs = union.outputs();
    List<Output> branches =
        transform(
            union.branches(),
            branch -> new Output(branch.relation(), keep(branch.columns(), outputs)));
    return pruneInputs(new Relation.Union(branches, keep(outputs, outputs)));
  }

  @Override
  public Relation visit(Relation.Recursion recursion) {
    return pruneInputs(recursion);
  }

  @Override
  public Relation visit(Relation.Join join) {
    return join.mark() >= 0 && !live.get(join.mark()) ? prune(join.left()) : pruneInputs(join);
  }

  @Override
  public Relation visit(HashJoin join) {
    return pruneInputs(join);
  }

  private <T> Map<Integer, T> keep(Map<Integer, T> byColumn) {
    Map<Integer, T> kept = new LinkedHashMap<>(byColumn);
    kept.keySet().removeIf(column -> !live.get(column));
    return kept;
  }

  /** The items at the positions whose output is live. */
  private <T> List<T> keep(List<T> items, List<Integer> outputs) {
    List<T> kept = new ArrayList<>();
    for (int i = 0; i < outputs.size(); i++) {
      if (live.get(outputs.get(i))) {
        kept.add(items.get(i));
      }
    }
    return kept;
  }

  private List<List<Expr>> keepInEach(List<List<Expr>> rows, List<Integer> outputs) {
    return transform(rows, row -> keep(row, outputs));
  }
}
