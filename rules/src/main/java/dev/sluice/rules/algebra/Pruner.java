package dev.sluice.rules.algebra;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.plan.WindowCall;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/** Removes whatever computes a column that nothing reads. */
public final class Pruner {
  private Pruner() {}

  public static Statement prune(Statement statement) {
    Output result = statement.result();
    Statement pruned = statement.withResult(prune(result.relation(), result.columnSet()));
    // Readers come first, so that all of them have spoken by the time a body is pruned.
    for (int i = statement.shared().size() - 1; i >= 0; i--) {
      SharedRows rows = statement.shared().get(i);
      rows.replace(prune(rows.body().relation(), rows.columnsRead()));
    }
    return pruned;
  }

  private static Relation prune(Relation relation, ImmutableBitSet live) {
    Relation narrowed = narrow(relation, live);
    if (narrowed == null) {
      return prune(relation.inputs().get(0), live);
    }
    ImmutableBitSet liveBelow = live.union(narrowed.reads());
    return narrowed.mapInputs(input -> prune(input, liveBelow));
  }

  /** The operator without its dead columns, or null if it only adds columns and all are dead. */
  private static @Nullable Relation narrow(Relation relation, ImmutableBitSet live) {
    if (relation instanceof Relation.Compute compute) {
      Map<Integer, Expr> kept = keep(compute.definitions(), live);
      return kept.isEmpty() ? null : new Relation.Compute(compute.input(), kept);
    } else if (relation instanceof Relation.Window window) {
      Map<Integer, WindowCall> kept = keep(window.calls(), live);
      return kept.isEmpty()
          ? null
          : new Relation.Window(window.input(), window.partition(), window.order(), kept);
    } else if (relation instanceof Relation.Join join) {
      return join.mark() >= 0 && !live.get(join.mark()) ? null : join;
    } else if (relation instanceof Relation.Aggregate aggregate) {
      Map<Integer, AggregateCall> kept = keep(aggregate.calls(), live);
      return kept.isEmpty() && aggregate.keys().isEmpty()
          ? new Relation.Constants(List.of(), List.of(List.of()))
          : new Relation.Aggregate(aggregate.input(), aggregate.keys(), kept);
    } else if (relation instanceof Relation.Constants constants) {
      List<Integer> outputs = constants.outputs();
      return new Relation.Constants(
          keep(outputs, outputs, live), keepInEach(constants.rows(), outputs, live));
    } else if (relation instanceof Relation.Expand expand) {
      List<Integer> outputs = expand.outputs();
      return new Relation.Expand(
          expand.input(),
          keep(outputs, outputs, live),
          keepInEach(expand.projections(), outputs, live));
    } else if (relation instanceof Relation.Union union) {
      List<Integer> outputs = union.outputs();
      List<Output> branches =
          union.branches().stream()
              .map(branch -> new Output(branch.relation(), keep(branch.columns(), outputs, live)))
              .toList();
      return new Relation.Union(branches, keep(outputs, outputs, live));
    } else if (relation instanceof Relation.SharedRead read) {
      for (int column : live.intersect(read.columns())) {
        read.shared().markRead(read.outputs().indexOf(column));
      }
    }
    return relation;
  }

  private static <T> Map<Integer, T> keep(Map<Integer, T> byColumn, ImmutableBitSet live) {
    Map<Integer, T> kept = new LinkedHashMap<>(byColumn);
    kept.keySet().removeIf(column -> !live.get(column));
    return kept;
  }

  /** The items at the positions whose output is live. */
  private static <T> List<T> keep(List<T> items, List<Integer> outputs, ImmutableBitSet live) {
    List<T> kept = new ArrayList<>();
    for (int i = 0; i < outputs.size(); i++) {
      if (live.get(outputs.get(i))) {
        kept.add(items.get(i));
      }
    }
    return kept;
  }

  private static List<List<Expr>> keepInEach(
      List<List<Expr>> rows, List<Integer> outputs, ImmutableBitSet live) {
    return rows.stream().map(row -> keep(row, outputs, live)).toList();
  }
}
