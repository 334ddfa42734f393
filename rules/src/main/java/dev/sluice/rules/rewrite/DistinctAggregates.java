package dev.sluice.rules.rewrite;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.ImmutableBitSet;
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
  private final Algebra algebra;
  private final Map<RexInputRef, Call> lower = new LinkedHashMap<>();

  DistinctAggregates(Algebra algebra) {
    this.algebra = algebra;
  }

  Op aggregate(Op input, List<RexInputRef> keys, Map<RexInputRef, Call> calls) {
    List<List<RexInputRef>> lanes =
        calls.values().stream().filter(Call::distinct).map(this::columnsOf).distinct().toList();
    if (lanes.isEmpty()) {
      return new Op.Aggregate(input, keys, calls);
    }
    List<Call> plain = calls.values().stream().filter(call -> !call.distinct()).toList();
    if (lanes.size() == 1
        && !lanes.get(0).isEmpty()
        && plain.stream().allMatch(call -> combinerOf(call) != null)) {
      return inOneLane(input, keys, lanes.get(0), calls);
    }
    return algebra.withZeroCounts(
        calls, renamed -> inSeveralLanes(input, keys, lanes, !plain.isEmpty(), renamed));
  }

  /** The columns on which a call's duplicates agree. */
  private List<RexInputRef> columnsOf(Call call) {
    ImmutableBitSet columns = Columns.usedBy(call.arguments());
    for (RelFieldCollation key : call.order()) {
      if (!columns.get(key.getFieldIndex())) {
        throw new SluiceException(
            ErrorCode.INVALID_QUERY,
            "In an aggregate with DISTINCT, ORDER BY expressions must be among the arguments");
      }
    }
    RexInputRef filter = call.filter();
    List<RexInputRef> arguments = algebra.columns(columns);
    return filter == null ? arguments : Columns.union(arguments, List.of(filter));
  }

  /** The function that combines partial results without changing their type, if there is one. */
  private static @Nullable SqlAggFunction combinerOf(Call call) {
    return switch (call.function().getKind()) {
      case COUNT -> SqlStdOperatorTable.SUM0;
      case MIN, MAX -> call.function();
      default -> null;
    };
  }

  private Op inOneLane(
      Op input, List<RexInputRef> keys, List<RexInputRef> lane, Map<RexInputRef, Call> calls) {
    Map<RexInputRef, Call> upper = new LinkedHashMap<>();
    calls.forEach(
        (column, call) ->
            upper.put(
                column,
                call.distinct()
                    ? withoutDistinct(call, Map.of(), call.filter())
                    : Call.of(
                        Objects.requireNonNull(combinerOf(call)), computeBelow(column, call))));
    return new Op.Aggregate(new Op.Aggregate(input, Columns.union(keys, lane), lower), keys, upper);
  }

  private Op inSeveralLanes(
      Op input,
      List<RexInputRef> keys,
      List<List<RexInputRef>> distinctLanes,
      boolean hasPlainCalls,
      Map<RexInputRef, Call> calls) {
    List<List<RexInputRef>> lanes = new ArrayList<>(distinctLanes);
    if (hasPlainCalls) {
      lanes.add(List.of());
    }
    List<RexInputRef> originals = lanes.stream().flatMap(List::stream).distinct().toList();
    List<RexInputRef> copies = algebra.newColumnsLike(originals);
    Map<RexInputRef, RexInputRef> copyOf = Columns.zip(originals, copies);
    List<RexInputRef> flags =
        lanes.stream().map(l -> algebra.newColumn(SqlTypeName.BOOLEAN)).toList();
    Map<RexInputRef, RexNode> lowerFilters = new LinkedHashMap<>();
    Map<RexInputRef, RexNode> upperFilters = new LinkedHashMap<>();
    Map<RexInputRef, Call> upper = new LinkedHashMap<>();
    calls.forEach(
        (column, call) -> {
          RexInputRef filter = call.filter();
          if (call.distinct()) {
            RexInputRef inLane = flags.get(lanes.indexOf(columnsOf(call)));
            RexInputRef counts =
                both(inLane, filter == null ? null : copyOf.get(filter), upperFilters);
            upper.put(column, withoutDistinct(call, copyOf, counts));
          } else {
            RexInputRef inLane = flags.get(lanes.size() - 1);
            RexInputRef result =
                computeBelow(column, call.withFilter(both(inLane, filter, lowerFilters)));
            upper.put(column, Call.of(SqlStdOperatorTable.ANY_VALUE, result).withFilter(inLane));
          }
        });
    List<RexInputRef> added = Columns.concat(copies, flags);
    Op repeated = Op.Compute.of(new Op.Expand(input, added, rows(lanes, originals)), lowerFilters);
    Op unique = new Op.Aggregate(repeated, Columns.concat(keys, added), lower);
    return new Op.Aggregate(Op.Compute.of(unique, upperFilters), keys, upper);
  }

  /** For each lane, the values of the copied columns and of the flags that tell the lanes apart. */
  private List<List<RexNode>> rows(List<List<RexInputRef>> lanes, List<RexInputRef> originals) {
    List<List<RexNode>> rows = new ArrayList<>();
    for (List<RexInputRef> lane : lanes) {
      List<RexNode> row = new ArrayList<>();
      originals.forEach(
          column -> row.add(lane.contains(column) ? column : algebra.nullLike(column)));
      for (int flag = 0; flag < lanes.size(); flag++) {
        row.add(algebra.rex().makeLiteral(flag == rows.size()));
      }
      rows.add(row);
    }
    return rows;
  }

  private RexInputRef both(
      RexInputRef inLane, @Nullable RexInputRef filter, Map<RexInputRef, RexNode> definitions) {
    if (filter == null) {
      return inLane;
    }
    RexInputRef column = algebra.newColumn(SqlTypeName.BOOLEAN);
    definitions.put(column, algebra.call(SqlStdOperatorTable.AND, inLane, filter));
    return column;
  }

  private RexInputRef computeBelow(RexInputRef like, Call call) {
    RexInputRef column = algebra.newColumn(like.getType());
    lower.put(column, call);
    return column;
  }

  private Call withoutDistinct(
      Call call, Map<RexInputRef, RexInputRef> copies, @Nullable RexInputRef filter) {
    List<RelFieldCollation> order = new ArrayList<>();
    for (RelFieldCollation key : call.order()) {
      RexInputRef column = algebra.column(key.getFieldIndex());
      order.add(key.withFieldIndex(copies.getOrDefault(column, column).getIndex()));
    }
    List<RexNode> arguments =
        call.arguments().stream().map(a -> Columns.replace(a, copies)).toList();
    return new Call(call.function(), arguments, false, call.ignoreNulls(), filter, order);
  }
}
