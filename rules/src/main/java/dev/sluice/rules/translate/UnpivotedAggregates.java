package dev.sluice.rules.translate;

import static dev.sluice.rules.algebra.Sequences.concat;
import static dev.sluice.rules.algebra.Sequences.transform;

import dev.sluice.rules.algebra.CallColumns;
import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.Definitions;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.rules.algebra.RelationBuilder;
import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Builds an aggregate of many DISTINCT calls at a cost in proportion to their number. As in {@link
 * DistinctAggregates} each row is repeated for each lane. But calls that differ only in their
 * columns are a <em>family</em>, which shares its columns and one call, grouped by the lane:
 *
 * <pre>
 * count(DISTINCT a), count(DISTINCT b), count(DISTINCT c):
 *   (a, b, c)  becomes  (lane 0, a), (lane 1, b), (lane 2, c)
 * </pre>
 *
 * <p>The results are then pivoted from rows back into columns.
 */
final class UnpivotedAggregates {
  /** A pivot tries each row for each column, so many lanes go a digit in this base at a time. */
  private static final int BASE = 8;

  /** Builds an aggregate whose calls may read constants. */
  interface Grouping {
    Relation group(Relation input, ImmutableBitSet keys, Map<Integer, AggregateCall> calls);
  }

  /** A call that reads its columns by position, and the types or constants at those positions. */
  private record Shape(AggregateCall call, boolean distinct, List<Object> operands) {}

  /** The calls of one shape: the columns that they share, and their result after the grouping. */
  private static final class Family {
    final List<Integer> shared;
    final int result;
    int members;

    Family(List<Integer> shared, int result) {
      this.shared = shared;
      this.result = result;
    }
  }

  /** Where a call's result is: in which column of the row of which lane. */
  private record Cell(int column, int lane) {}

  private final Columns columns;
  private final Set<AggregateCall> distinct;
  private final Map<Integer, Expr> constants;
  private final Grouping grouping;
  private final Map<Shape, Family> families = new LinkedHashMap<>();

  // The plain calls are computed while duplicates are removed, and the others afterwards.
  private final Map<Integer, AggregateCall> lower = new LinkedHashMap<>();
  private final Map<Integer, AggregateCall> upper = new LinkedHashMap<>();

  UnpivotedAggregates(
      Columns columns,
      Set<AggregateCall> distinct,
      Map<Integer, Expr> constants,
      Grouping grouping) {
    this.columns = columns;
    this.distinct = distinct;
    this.constants = constants;
    this.grouping = grouping;
  }

  /** Without keys and rows every result is NULL, also that of a COUNT. */
  Relation aggregate(Relation input, ImmutableBitSet keys, Map<Integer, AggregateCall> calls) {
    // A DISTINCT call has a lane to itself. After those, plain calls of different families share.
    int distinctLanes = (int) calls.values().stream().filter(distinct::contains).count();
    int taken = 0;
    Map<Integer, Map<Integer, Expr>> lanes = new HashMap<>();
    Map<Integer, Cell> cells = new LinkedHashMap<>();
    for (Map.Entry<Integer, AggregateCall> entry : calls.entrySet()) {
      CancelPoint.check();
      AggregateCall call = entry.getValue();
      List<Integer> read = read(call);
      Family family = familyOf(call, read);
      int lane = distinct.contains(call) ? taken++ : distinctLanes + family.members++;
      Map<Integer, Expr> values = lanes.computeIfAbsent(lane, key -> new HashMap<>());
      for (int i = 0; i < read.size(); i++) {
        values.put(family.shared.get(i), columns.ref(read.get(i)));
      }
      cells.put(entry.getKey(), new Cell(family.result, lane));
    }

    int lane = columns.add("lane", Type.INTEGER);
    List<Integer> shared = sharedColumns(shape -> true);
    List<List<Expr>> rows = new ArrayList<>();
    for (int number = 0; number < lanes.size(); number++) {
      CancelPoint.check();
      Map<Integer, Expr> values = Objects.requireNonNull(lanes.get(number));
      rows.add(
          concat(
              transform(
                  shared, c -> values.getOrDefault(c, RelationBuilder.nullOf(columns.type(c)))),
              List.of(integer(number))));
    }
    Relation repeated = new Relation.Expand(input, concat(shared, List.of(lane)), rows);
    ImmutableBitSet byLane = keys.set(lane);
    Relation unique =
        grouping.group(
            repeated, byLane.union(ImmutableBitSet.of(sharedColumns(Shape::distinct))), lower);
    return pivot(grouping.group(unique, byLane, upper), keys, lane, cells);
  }

  private static List<Integer> read(AggregateCall call) {
    Set<Integer> read = new LinkedHashSet<>(call.arguments());
    read.addAll(CallColumns.columns(call).asList());
    return List.copyOf(read);
  }

  private Family familyOf(AggregateCall call, List<Integer> read) {
    AggregateCall byPosition = CallColumns.remap(call, read::indexOf);
    List<Object> operands =
        transform(read, c -> constants.containsKey(c) ? constants.get(c) : columns.type(c));
    return families.computeIfAbsent(
        new Shape(byPosition, distinct.contains(call), operands),
        shape -> {
          List<Integer> shared =
              transform(read, c -> constants.containsKey(c) ? c : columns.add(columns.type(c)));
          AggregateCall common = CallColumns.remap(byPosition, shared::get);
          if (!shape.distinct) {
            int below = columns.add(call.type());
            lower.put(below, common);
            common = anyValue(below);
          }
          int result = columns.add(call.type());
          upper.put(result, common);
          return new Family(shared, result);
        });
  }

  private List<Integer> sharedColumns(Predicate<Shape> which) {
    return families.entrySet().stream()
        .filter(family -> which.test(family.getKey()))
        .flatMap(family -> family.getValue().shared.stream())
        .filter(column -> !constants.containsKey(column))
        .toList();
  }

  /** Makes one row of every {@link #BASE} lanes, until each group has only one. */
  private Relation pivot(Relation rows, ImmutableBitSet keys, int lane, Map<Integer, Cell> cells) {
    boolean isLast = cells.values().stream().allMatch(cell -> cell.lane < BASE);
    Definitions computed = new Definitions(columns);
    Expr digit = Exprs.call(Op.MOD, Type.INTEGER, columns.ref(lane), integer(BASE));
    Map<Integer, AggregateCall> calls = new LinkedHashMap<>();
    Map<AggregateCall, Integer> known = new HashMap<>();
    Map<Integer, Cell> moved = new LinkedHashMap<>();
    cells.forEach(
        (output, cell) -> {
          CancelPoint.check();
          int filter = computed.columnFor(Exprs.test(Op.EQUAL, digit, integer(cell.lane % BASE)));
          AggregateCall call = CallColumns.withFilter(anyValue(cell.column), filter);
          int column =
              isLast ? output : known.computeIfAbsent(call, key -> columns.add(key.type()));
          calls.put(column, call);
          moved.put(output, new Cell(column, cell.lane / BASE));
        });
    if (isLast) {
      return new Relation.Aggregate(computed.over(rows), keys, calls);
    }
    int rest =
        computed.columnFor(Exprs.call(Op.DIVIDE, Type.INTEGER, columns.ref(lane), integer(BASE)));
    return pivot(
        new Relation.Aggregate(computed.over(rows), keys.set(rest), calls), keys, rest, moved);
  }

  private AggregateCall anyValue(int column) {
    return RelationBuilder.call(AggregateCall.Kind.ANY_VALUE, columns.type(column), column);
  }

  private static Expr integer(int value) {
    return new Expr.Constant(value, Type.INTEGER);
  }
}
