package dev.sluice.rules.algebra;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.plan.SortKey;
import dev.sluice.runtime.plan.WindowCall;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.apache.calcite.util.ImmutableBitSet;

/** The columns of aggregate calls, window calls and orderings. */
public final class CallColumns {
  private CallColumns() {}

  public static ImmutableBitSet columns(AggregateCall call) {
    ImmutableBitSet read = ImmutableBitSet.of(call.arguments()).union(columns(call.order()));
    return call.filter() < 0 ? read : read.set(call.filter());
  }

  public static ImmutableBitSet columns(List<SortKey> order) {
    ImmutableBitSet.Builder read = ImmutableBitSet.builder();
    order.forEach(key -> read.set(key.column()));
    return read.build();
  }

  public static AggregateCall remap(AggregateCall call, IntUnaryOperator moved) {
    return new AggregateCall(
        call.kind(),
        remapColumns(call.arguments(), moved),
        call.filter() < 0 ? -1 : moved.applyAsInt(call.filter()),
        remap(call.order(), moved),
        call.type());
  }

  public static AggregateCall withFilter(AggregateCall call, int filter) {
    return new AggregateCall(call.kind(), call.arguments(), filter, call.order(), call.type());
  }

  /** The call on just the rows that also pass a condition. */
  public static AggregateCall restricted(AggregateCall call, Expr condition, Definitions filters) {
    Expr both =
        call.filter() < 0 ? condition : Exprs.and(List.of(condition, filters.ref(call.filter())));
    return condition.equals(Exprs.TRUE) ? call : withFilter(call, filters.columnFor(both));
  }

  public static WindowCall remap(WindowCall call, IntUnaryOperator moved) {
    AggregateCall aggregate = call.aggregate();
    return new WindowCall(
        call.kind(),
        remapColumns(call.arguments(), moved),
        aggregate == null ? null : remap(aggregate, moved),
        call.frame(),
        call.ignoreNulls(),
        call.type());
  }

  public static List<SortKey> remap(List<SortKey> order, IntUnaryOperator moved) {
    return order.stream()
        .map(key -> new SortKey(moved.applyAsInt(key.column()), key.descending(), key.nullsFirst()))
        .toList();
  }

  public static List<Integer> remapColumns(List<Integer> columns, IntUnaryOperator moved) {
    return columns.stream().map(moved::applyAsInt).toList();
  }
}
