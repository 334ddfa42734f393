package dev.sluice.rules.translate;

import static dev.sluice.rules.algebra.Sequences.concat;
import static dev.sluice.rules.algebra.Sequences.transform;
import static dev.sluice.rules.algebra.Sequences.zip;

import dev.sluice.rules.aggregate.AggregateCalls;
import dev.sluice.rules.algebra.CallColumns;
import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.Output;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.rules.algebra.RelationBuilder;
import dev.sluice.rules.catalog.SluiceTypes;
import dev.sluice.rules.function.RexLowering;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Util;

/**
 * Translates an aggregate. For grouping sets, each row is repeated once a set, with the set's
 * number and with NULL in the keys that it leaves out, and one aggregate groups them all:
 *
 * <pre>
 * ROLLUP (a, b):   (1, 2)  becomes  (1, 2, set 0), (1, NULL, set 1), (NULL, NULL, set 2)
 * </pre>
 */
final class AggregateTranslator {
  /** Calls whose value does not depend on the rows of the group. */
  private static final Set<SqlKind> ABOUT_THE_SET =
      EnumSet.of(SqlKind.GROUPING, SqlKind.GROUP_ID, SqlKind.LITERAL_AGG);

  private final RelationBuilder builder;
  private final Columns columns;
  private final Output input;
  private final Map<Integer, AggregateCall> calls = new LinkedHashMap<>();

  /** The calls that count equal arguments once. */
  private final Set<AggregateCall> distinct = Collections.newSetFromMap(new IdentityHashMap<>());

  /** Columns that the calls need and that the input lacks. */
  private final Map<Integer, Expr> guarded = new LinkedHashMap<>();

  private final Map<Integer, Expr> constants = new LinkedHashMap<>();

  AggregateTranslator(RelationBuilder builder, Output input) {
    this.builder = builder;
    this.columns = builder.columns();
    this.input = input;
  }

  Output convert(Aggregate aggregate) {
    Map<Integer, org.apache.calcite.rel.core.AggregateCall> groupings = new LinkedHashMap<>();
    List<Integer> results = new ArrayList<>();
    for (var call : aggregate.getAggCallList()) {
      int result = columns.add(SluiceTypes.toRuntime(call.getType()));
      results.add(result);
      if (ABOUT_THE_SET.contains(call.getAggregation().getKind())) {
        groupings.put(result, call);
      } else {
        calls.put(result, call(call, columns.type(result)));
      }
    }
    Relation rows = Relation.compute(input.relation(), guarded);
    List<Integer> keys = transform(aggregate.getGroupSet().toList(), input.columns()::get);
    List<ImmutableBitSet> sets = aggregate.getGroupSets();
    Expr set = bigint(0);
    Relation grouped;
    if (sets.size() == 1 && sets.get(0).equals(aggregate.getGroupSet())) {
      grouped = group(rows, keys, calls);
    } else {
      Relation.Expand expand = expand(aggregate, rows, keys);
      keys = expand.added().subList(0, keys.size());
      Output all = groupEachSet(expand, sets);
      grouped = all.relation();
      set = columns.ref(all.columns().get(0));
    }
    Map<Integer, Expr> definitions = new LinkedHashMap<>();
    for (var entry : groupings.entrySet()) {
      var call = entry.getValue();
      Expr value =
          call.rexList.isEmpty()
              ? grouping(call, sets, set)
              : RexLowering.lower(call.rexList.get(0));
      definitions.put(entry.getKey(), value);
    }
    return new Output(Relation.compute(grouped, definitions), concat(keys, results));
  }

  private AggregateCall call(org.apache.calcite.rel.core.AggregateCall written, Type type) {
    if (written.distinctKeys != null || !written.rexList.isEmpty()) {
      throw SluiceException.unsupported("this form of " + written.getAggregation().getName());
    }
    List<Integer> row = input.columns();
    List<Integer> arguments = transform(written.getArgList(), row::get);
    if (written.isDistinct()
        && !arguments.containsAll(transform(written.getCollation().getKeys(), row::get))) {
      throw new SluiceException(
          ErrorCode.INVALID_QUERY,
          "In an aggregate with DISTINCT, ORDER BY expressions must be among the arguments");
    }
    int filter = written.hasFilter() ? row.get(written.filterArg) : -1;
    Map<Integer, Integer> replaced =
        zip(arguments, transform(arguments, column -> argument(column, filter)));
    AggregateCall plain =
        CallColumns.remap(AggregateCalls.lower(written.withDistinct(false), type), row::get);
    AggregateCall call =
        CallColumns.withFilter(
            CallColumns.remap(plain, column -> replaced.getOrDefault(column, column)), filter);
    if (written.isDistinct()) {
      distinct.add(call);
    }
    return call;
  }

  /** Keeps a constant visible, and {@code sum(1 / x) FILTER (WHERE x <> 0)} from failing. */
  private int argument(int column, int filter) {
    Expr value =
        input.relation() instanceof Relation.Compute compute
            ? compute.definitions().get(column)
            : null;
    if (value instanceof Expr.Constant) {
      int copy = columns.add(value.type());
      constants.put(copy, value);
      return copy;
    }
    if (value == null || filter < 0 || !Exprs.canFail(value) || !Exprs.isDeterministic(value)) {
      return column;
    }
    int copy = columns.add(value.type());
    guarded.put(copy, RelationBuilder.onlyIf(columns.ref(filter), value));
    return copy;
  }

  private Relation group(Relation rows, List<Integer> keys, Map<Integer, AggregateCall> wanted) {
    return new DistinctAggregates(builder, distinct, constants)
        .aggregate(rows, ImmutableBitSet.of(keys), wanted);
  }

  /** Adds a copy of each key, then the set's number. */
  private Relation.Expand expand(Aggregate aggregate, Relation rows, List<Integer> keys) {
    List<List<Expr>> copies = new ArrayList<>();
    for (ImmutableBitSet set : aggregate.getGroupSets()) {
      List<Expr> copy = new ArrayList<>();
      for (int position : aggregate.getGroupSet()) {
        Expr key = columns.ref(keys.get(copy.size()));
        copy.add(set.get(position) ? key : RelationBuilder.nullOf(key.type()));
      }
      copy.add(bigint(copies.size()));
      copies.add(copy);
    }
    return new Relation.Expand(
        rows, concat(columns.addLike(keys), List.of(columns.add(Type.BIGINT))), copies);
  }

  /** The groups of all sets; the result's only column is the set's number. */
  private Output groupEachSet(Relation.Expand expand, List<ImmutableBitSet> sets) {
    int number = Util.last(expand.added());
    List<List<Expr>> totals =
        IntStream.range(0, sets.size())
            .filter(i -> sets.get(i).isEmpty())
            .mapToObj(i -> List.of(bigint(i)))
            .toList();
    if (totals.isEmpty()) {
      return new Output(group(expand, expand.added(), calls), List.of(number));
    }
    // A set without keys has its row even if there is no input, which the outer join supplies.
    int total = columns.add(Type.BIGINT);
    Relation joined =
        builder.withZeroCounts(
            calls,
            renamed ->
                new Relation.Join(
                    JoinRelType.FULL,
                    group(expand, expand.added(), renamed),
                    new Relation.Constants(List.of(total), totals),
                    List.of(Exprs.test(Op.EQUAL, columns.ref(number), columns.ref(total)))));
    return builder.compute(
        joined, List.of(RelationBuilder.coalesce(columns.ref(number), columns.ref(total))));
  }

  /** GROUPING or GROUP_ID, as a CASE over the set's number. */
  private static Expr grouping(
      org.apache.calcite.rel.core.AggregateCall call, List<ImmutableBitSet> sets, Expr number) {
    Type type = SluiceTypes.toRuntime(call.getType());
    List<Expr> operands = new ArrayList<>();
    for (int i = 0; i < sets.size(); i++) {
      long value = 0;
      for (int position : call.getArgList()) {
        value = 2 * value + (sets.get(i).get(position) ? 0 : 1);
      }
      if (call.getAggregation().getKind() == SqlKind.GROUP_ID) {
        value = Collections.frequency(sets.subList(0, i), sets.get(i));
      }
      if (i + 1 < sets.size()) {
        operands.add(Exprs.test(Op.EQUAL, number, bigint(i)));
      }
      operands.add(RelationBuilder.number(value, type));
    }
    return operands.size() == 1 ? operands.get(0) : new Expr.Case(operands, type);
  }

  private static Expr bigint(long value) {
    return RelationBuilder.number(value, Type.BIGINT);
  }
}
