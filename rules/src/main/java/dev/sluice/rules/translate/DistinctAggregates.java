package dev.sluice.rules.translate;

import static dev.sluice.rules.algebra.Sequences.concat;
import static dev.sluice.rules.algebra.Sequences.transform;
import static dev.sluice.rules.algebra.Sequences.zip;
import static java.util.Objects.requireNonNull;

import dev.sluice.rules.algebra.CallColumns;
import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.Definitions;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.rules.algebra.RelationBuilder;
import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * Builds an aggregate with DISTINCT calls from two without: the lower one removes duplicates by
 * grouping on the arguments as well.
 *
 * <p>Calls with different arguments need different duplicates removed. Then each row is first
 * repeated once for each <em>lane</em>, keeping only that lane's arguments. Plain calls are
 * computed by the lower aggregate in a lane of their own, which has one row a group:
 *
 * <pre>
 * count(DISTINCT a), count(DISTINCT b), sum(c):
 *   (a, b, c)  becomes  (a, NULL, lane 0), (NULL, b, lane 1), (NULL, NULL, c, lane 2)
 * </pre>
 */
final class DistinctAggregates {
  /** Every lane here has columns of its own, so more go to {@link UnpivotedAggregates}. */
  private static final int FEW_LANES = 6;

  private final RelationBuilder builder;
  private final Columns columns;
  private final Set<AggregateCall> distinct;
  private final Map<Integer, Expr> constants;
  private final Map<Integer, AggregateCall> lower = new LinkedHashMap<>();

  /**
   * Prepares for one aggregate.
   *
   * @param distinct the calls that have DISTINCT, by identity
   * @param constants arguments that the input lacks, and that are computed where they are read
   */
  DistinctAggregates(
      RelationBuilder builder, Set<AggregateCall> distinct, Map<Integer, Expr> constants) {
    this.builder = builder;
    this.columns = builder.columns();
    this.distinct = distinct;
    this.constants = constants;
  }

  Relation aggregate(Relation input, ImmutableBitSet keys, Map<Integer, AggregateCall> calls) {
    List<ImmutableBitSet> lanes =
        calls.values().stream().filter(distinct::contains).map(this::laneOf).distinct().toList();
    if (lanes.isEmpty()) {
      return group(input, keys, calls);
    }
    List<AggregateCall> plain =
        calls.values().stream().filter(call -> !distinct.contains(call)).toList();
    if (lanes.size() == 1
        && !lanes.get(0).isEmpty()
        && plain.stream().allMatch(call -> combinerOf(call) != null)) {
      return inOneLane(input, keys, lanes.get(0), calls);
    }
    if (lanes.size() > FEW_LANES) {
      UnpivotedAggregates unpivoted =
          new UnpivotedAggregates(columns, distinct, constants, this::group);
      return builder.withZeroCounts(calls, renamed -> unpivoted.aggregate(input, keys, renamed));
    }
    List<ImmutableBitSet> all =
        plain.isEmpty() ? lanes : concat(lanes, List.of(ImmutableBitSet.of()));
    return builder.withZeroCounts(calls, renamed -> inSeveralLanes(input, keys, all, renamed));
  }

  private Relation group(Relation input, ImmutableBitSet keys, Map<Integer, AggregateCall> calls) {
    Relation.Aggregate aggregate = new Relation.Aggregate(input, keys, calls);
    Map<Integer, Expr> needed = new LinkedHashMap<>(constants);
    needed.keySet().retainAll(aggregate.reads().asSet());
    return aggregate.withInput(Relation.compute(input, needed));
  }

  /** The columns on which a call's duplicates agree. */
  private ImmutableBitSet laneOf(AggregateCall call) {
    return CallColumns.columns(call).except(ImmutableBitSet.of(constants.keySet()));
  }

  /** The function that combines partial results without changing their type, if there is one. */
  private static AggregateCall.@Nullable Kind combinerOf(AggregateCall call) {
    return switch (call.kind()) {
      case COUNT -> AggregateCall.Kind.SUM_OR_ZERO;
      case MIN, MAX -> call.kind();
      default -> null;
    };
  }

  private Relation inOneLane(
      Relation input,
      ImmutableBitSet keys,
      ImmutableBitSet lane,
      Map<Integer, AggregateCall> calls) {
    Map<Integer, AggregateCall> upper = new LinkedHashMap<>(calls);
    upper.replaceAll(
        (column, call) ->
            distinct.contains(call)
                ? call
                : RelationBuilder.call(
                    requireNonNull(combinerOf(call)), call.type(), computeBelow(call)));
    return group(group(input, keys.union(lane), lower), keys, upper);
  }

  private Relation inSeveralLanes(
      Relation input,
      ImmutableBitSet keys,
      List<ImmutableBitSet> lanes,
      Map<Integer, AggregateCall> calls) {
    List<Integer> originals = ImmutableBitSet.union(lanes).toList();
    List<Integer> copies = columns.addLike(originals);
    Map<Integer, Integer> copyOf = zip(originals, copies);
    List<Integer> flags = transform(lanes, lane -> columns.add(Type.BOOLEAN));

    Definitions lowerFilters = new Definitions(columns);
    Definitions upperFilters = new Definitions(columns);
    Map<Integer, AggregateCall> upper = new LinkedHashMap<>(calls);
    upper.replaceAll(
        (column, call) -> {
          if (distinct.contains(call)) {
            AggregateCall onCopies = CallColumns.remap(call, c -> copyOf.getOrDefault(c, c));
            return within(flags.get(lanes.indexOf(laneOf(call))), onCopies, upperFilters);
          }
          int inLane = Util.last(flags);
          int result = computeBelow(within(inLane, call, lowerFilters));
          return CallColumns.withFilter(
              RelationBuilder.call(AggregateCall.Kind.ANY_VALUE, call.type(), result), inLane);
        });

    List<Integer> added = concat(copies, flags);
    Relation repeated =
        lowerFilters.over(new Relation.Expand(input, added, rows(lanes, originals)));
    Relation unique = group(repeated, keys.union(ImmutableBitSet.of(added)), lower);
    return group(upperFilters.over(unique), keys, upper);
  }

  /** For each lane, the values of the copied columns and of the flags that tell the lanes apart. */
  private List<List<Expr>> rows(List<ImmutableBitSet> lanes, List<Integer> originals) {
    List<List<Expr>> rows = new ArrayList<>();
    for (ImmutableBitSet lane : lanes) {
      CancelPoint.check();
      List<Expr> row =
          transform(
              originals,
              c -> lane.get(c) ? columns.ref(c) : RelationBuilder.nullOf(columns.type(c)));
      for (int flag = 0; flag < lanes.size(); flag++) {
        row.add(flag == rows.size() ? Exprs.TRUE : Exprs.FALSE);
      }
      rows.add(row);
    }
    return rows;
  }

  /** The call on just the rows of one lane. */
  private AggregateCall within(int flag, AggregateCall call, Definitions filters) {
    return CallColumns.restricted(call, columns.ref(flag), filters);
  }

  private int computeBelow(AggregateCall call) {
    int column = columns.add(call.type());
    lower.put(column, call);
    return column;
  }
}
