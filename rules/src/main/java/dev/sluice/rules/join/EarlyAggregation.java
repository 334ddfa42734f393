package dev.sluice.rules.join;

import static java.util.Objects.requireNonNull;

import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.Definitions;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.rules.estimate.ValueBounds;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * An aggregation above joins, of which partial aggregates can go between the joins (Yan and Larson,
 * 1995).
 *
 * <p>A partial aggregate groups rows by all that is read later and counts them. In {@code SELECT
 * a.g, sum(b.v) FROM a JOIN b USING (k) GROUP BY a.g}, a can become (k, g, count) and b can become
 * (k, sum); the final aggregate is then {@code sum(count × sum)}. A function whose argument spans
 * both sides, or could fail, waits until the end, and the partial aggregates before it keep the
 * columns of its argument as keys.
 */
final class EarlyAggregation {
  private static final AggregatePart COUNT_ROWS =
      new AggregatePart(AggregateCall.Kind.COUNT, List.of(), Exprs.TRUE, Type.BIGINT);

  private final Relation.Aggregate aggregate;
  private final JoinGraph graph;
  private final Columns columns;
  private final ValueBounds bounds;
  private final List<AggregatePart> parts = new ArrayList<>();
  private final Map<Integer, List<Integer>> partsOfCall = new LinkedHashMap<>();
  private final ImmutableBitSet keyColumns;

  private EarlyAggregation(
      Relation.Aggregate aggregate, JoinGraph graph, Columns columns, ValueBounds bounds) {
    this.bounds = bounds;
    this.aggregate = aggregate;
    this.graph = graph;
    this.columns = columns;
    this.keyColumns = Columns.of(aggregate.keys().asList().stream().map(this::value).toList());
  }

  /** Null if some function, or some expression between the joins, must see every row. */
  static @Nullable EarlyAggregation of(
      Relation.Aggregate aggregate, JoinGraph graph, Columns columns, ValueBounds bounds) {
    if (!graph.isDeterministic()) {
      return null;
    }
    EarlyAggregation early = new EarlyAggregation(aggregate, graph, columns, bounds);
    for (Map.Entry<Integer, AggregateCall> call : aggregate.calls().entrySet()) {
      List<AggregatePart> parts = AggregatePart.of(call.getValue(), early::value, bounds);
      if (parts.isEmpty()) {
        return null;
      }
      parts.stream().filter(part -> !early.parts.contains(part)).forEach(early.parts::add);
      early.partsOfCall.put(call.getKey(), parts.stream().map(early.parts::indexOf).toList());
    }
    return early;
  }

  private Expr value(int column) {
    return Definitions.inline(columns.ref(column), graph.definitions());
  }

  List<AggregatePart> parts() {
    return parts;
  }

  /** The columns of the leaves that the keys of the final aggregate are made of. */
  ImmutableBitSet keyColumns() {
    return keyColumns;
  }

  /** The keys of a partial aggregate over a subset, or null if it can have none. */
  @Nullable ImmutableBitSet keys(Subset subset) {
    Edge.Attachment attachment = subset.attachment();
    if (attachment != null && attachment.type() != JoinRelType.LEFT) {
      return null;
    }
    ImmutableBitSet.Builder read = subset.joinColumns().rebuild().addAll(keyColumns);
    for (AggregatePart part : parts) {
      if (!startsAt(part, subset)) {
        read.addAll(Columns.of(part.inputs()));
      }
    }
    ImmutableBitSet keys = read.build().intersect(subset.columns());
    // Grouping takes -0.0 for 0.0, which an expression could tell apart; and without keys it
    // would make a row out of none.
    boolean varies = keys.asList().stream().anyMatch(key -> columns.type(key).hasVariants());
    return keys.isEmpty() || varies ? null : keys;
  }

  /** Whether a partial aggregate over the subset computes the part. */
  private boolean startsAt(AggregatePart part, Subset subset) {
    List<Expr> inputs = part.inputs();
    ImmutableBitSet read = Columns.of(inputs);
    if (read.isEmpty() || !subset.columns().contains(read)) {
      return false;
    }
    // An outer join's NULLs must count for nothing, which only a bare column is sure to do.
    return subset.attachment() == null
        ? inputs.stream().noneMatch(bounds::canFail)
        : inputs.stream().allMatch(input -> input instanceof Expr.Column);
  }

  /** A partial aggregate over the rows of a subset. */
  WeightedRows group(WeightedRows input, Subset subset) {
    Definitions inputs = new Definitions(columns);
    Map<Integer, AggregateCall> calls = new LinkedHashMap<>();
    int weight = columns.add(Type.BIGINT);
    calls.put(weight, COUNT_ROWS.start(input.weightWithout(-1), inputs));
    Map<Integer, WeightedRows.Partial> partials = new TreeMap<>();
    for (int i = 0; i < parts.size(); i++) {
      if (startsAt(parts.get(i), subset)) {
        int column = columns.add(parts.get(i).type());
        calls.put(column, advance(i, input, inputs));
        partials.put(i, new WeightedRows.Partial(column, weight));
      }
    }
    Relation grouped =
        new Relation.Aggregate(inputs.over(input.relation()), requireNonNull(keys(subset)), calls);
    return new WeightedRows(grouped, Map.of(weight, columns.ref(weight)), partials);
  }

  /** The final aggregate, which has the columns of the aggregation as it was written. */
  Relation finish(WeightedRows input) {
    Definitions inputs = new Definitions(columns);
    Map<Integer, AggregateCall> calls = new LinkedHashMap<>();
    Map<Integer, Expr> finished = new LinkedHashMap<>();
    partsOfCall.forEach(
        (column, positions) -> {
          AggregateCall written = requireNonNull(aggregate.calls().get(column));
          if (positions.size() == 1 && parts.get(positions.get(0)).type().equals(written.type())) {
            calls.put(column, advance(positions.get(0), input, inputs));
            return;
          }
          List<Expr> results = new ArrayList<>();
          for (int position : positions) {
            int result = columns.add(parts.get(position).type());
            calls.put(result, advance(position, input, inputs));
            results.add(columns.ref(result));
          }
          finished.put(column, AggregatePart.finish(written, results));
        });
    Relation rows = inputs.over(graph.withDefinitions(input.relation(), aggregate.keys()));
    return Relation.compute(new Relation.Aggregate(rows, aggregate.keys(), calls), finished);
  }

  private AggregateCall advance(int position, WeightedRows input, Definitions inputs) {
    AggregatePart part = parts.get(position);
    WeightedRows.Partial partial = input.partials().get(position);
    return partial == null
        ? part.start(input.weightWithout(-1), inputs)
        : part.resume(columns.ref(partial.column()), input.weightWithout(partial.weight()), inputs);
  }
}
