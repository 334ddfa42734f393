package dev.sluice.rules.rewrite;

import com.google.common.collect.ImmutableList;
import dev.sluice.runtime.error.SluiceException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * Imports an aggregate. For grouping sets, each row is repeated once a set, with the set's number
 * and with NULL in the keys that it leaves out, and one aggregate groups them all:
 *
 * <pre>
 * ROLLUP (a, b):   (1, 2)  becomes  (1, 2, set 0), (1, NULL, set 1), (NULL, NULL, set 2)
 * </pre>
 */
final class AggregateImporter {
  /** Calls whose value does not depend on the rows of the group. */
  private static final Set<SqlKind> ABOUT_THE_SET =
      EnumSet.of(SqlKind.GROUPING, SqlKind.GROUP_ID, SqlKind.LITERAL_AGG);

  private final Algebra algebra;

  /** Columns that the calls need and that the input lacks. */
  private final Map<RexInputRef, RexNode> extraArguments = new LinkedHashMap<>();

  AggregateImporter(Algebra algebra) {
    this.algebra = algebra;
  }

  Relation convert(Aggregate aggregate, Relation input) {
    Map<RexInputRef, Call> calls = new LinkedHashMap<>();
    Map<RexInputRef, AggregateCall> groupings = new LinkedHashMap<>();
    List<RexInputRef> results = new ArrayList<>();
    for (AggregateCall call : aggregate.getAggCallList()) {
      RexInputRef result = algebra.newColumn(call.getType());
      results.add(result);
      if (ABOUT_THE_SET.contains(call.getAggregation().getKind())) {
        groupings.put(result, call);
      } else {
        calls.put(result, call(call, input));
      }
    }
    Op rows = Op.Compute.of(input.op(), extraArguments);
    List<RexInputRef> keys =
        aggregate.getGroupSet().asList().stream().map(input.fields()::get).toList();
    List<ImmutableBitSet> sets = aggregate.getGroupSets();
    RexNode set = algebra.bigint(0);
    Op grouped;
    if (sets.size() == 1 && sets.get(0).equals(aggregate.getGroupSet())) {
      grouped = new DistinctAggregates(algebra).aggregate(rows, keys, calls);
    } else {
      Op.Expand expand = expand(aggregate, rows, keys);
      RexInputRef number = expand.added().get(keys.size());
      keys = expand.added().subList(0, keys.size());
      Relation all = groupEachSet(expand, number, sets, calls);
      grouped = all.op();
      set = all.fields().get(0);
    }
    Map<RexInputRef, RexNode> definitions = new LinkedHashMap<>();
    for (Map.Entry<RexInputRef, AggregateCall> entry : groupings.entrySet()) {
      AggregateCall call = entry.getValue();
      definitions.put(
          entry.getKey(), call.rexList.isEmpty() ? grouping(call, sets, set) : call.rexList.get(0));
    }
    return new Relation(Op.Compute.of(grouped, definitions), Columns.concat(keys, results));
  }

  private Call call(AggregateCall call, Relation input) {
    if (call.distinctKeys != null || !call.rexList.isEmpty()) {
      throw SluiceException.unsupported("this form of " + call.getAggregation().getName());
    }
    RexInputRef filter = call.hasFilter() ? input.fields().get(call.filterArg) : null;
    List<RexNode> arguments = new ArrayList<>();
    for (int position : call.getArgList()) {
      arguments.add(argument(input.fields().get(position), input.op(), filter));
    }
    return new Call(
        call.getAggregation(),
        arguments,
        call.isDistinct(),
        call.ignoreNulls(),
        filter,
        Importer.order(call.getCollation(), input.fields()));
  }

  /** Keeps a literal visible, and {@code sum(1 / x) FILTER (WHERE x <> 0)} from failing. */
  private RexNode argument(RexInputRef column, Op input, @Nullable RexInputRef filter) {
    RexNode value = input instanceof Op.Compute compute ? compute.definitions().get(column) : null;
    if (value instanceof RexLiteral) {
      return value;
    }
    if (value == null || filter == null || Risk.of(value) == Risk.NONE) {
      return column;
    }
    RexInputRef guarded = algebra.newColumn(column.getType());
    extraArguments.put(guarded, algebra.choose(filter, value, algebra.nullLike(value)));
    return guarded;
  }

  /** Adds a copy of each key, then the set's number. */
  private Op.Expand expand(Aggregate aggregate, Op input, List<RexInputRef> keys) {
    List<List<RexNode>> rows = new ArrayList<>();
    for (ImmutableBitSet set : aggregate.getGroupSets()) {
      List<RexNode> row = new ArrayList<>();
      for (int position : aggregate.getGroupSet()) {
        RexInputRef key = keys.get(row.size());
        row.add(set.get(position) ? key : algebra.nullLike(key));
      }
      row.add(algebra.bigint(rows.size()));
      rows.add(row);
    }
    return new Op.Expand(input, algebra.newColumnsLike(rows.get(0)), rows);
  }

  /** The groups of all sets; the result's only field is the set's number. */
  private Relation groupEachSet(
      Op.Expand input,
      RexInputRef number,
      List<ImmutableBitSet> sets,
      Map<RexInputRef, Call> calls) {
    ImmutableList<ImmutableList<RexLiteral>> totals =
        IntStream.range(0, sets.size())
            .filter(i -> sets.get(i).isEmpty())
            .mapToObj(i -> ImmutableList.of(algebra.bigint(i)))
            .collect(ImmutableList.toImmutableList());
    if (totals.isEmpty()) {
      Op grouped = new DistinctAggregates(algebra).aggregate(input, input.added(), calls);
      return new Relation(grouped, List.of(number));
    }
    // A set without keys has its row even if there is no input, which the outer join supplies.
    RexInputRef total = algebra.newColumn(SqlTypeName.BIGINT);
    Op joined =
        algebra.withZeroCounts(
            calls,
            renamed ->
                new Op.Join(
                    JoinRelType.FULL,
                    new DistinctAggregates(algebra).aggregate(input, input.added(), renamed),
                    algebra.values(List.of(total), totals),
                    algebra.conditions(algebra.call(SqlStdOperatorTable.EQUALS, number, total))));
    return algebra.compute(joined, List.of(algebra.coalesce(number, total)));
  }

  /** GROUPING or GROUP_ID, as a CASE over the set's number. */
  private RexNode grouping(AggregateCall call, List<ImmutableBitSet> sets, RexNode number) {
    List<RexNode> operands = new ArrayList<>();
    for (int i = 0; i < sets.size(); i++) {
      long value = 0;
      for (int position : call.getArgList()) {
        value = 2 * value + (sets.get(i).get(position) ? 0 : 1);
      }
      if (call.getAggregation().getKind() == SqlKind.GROUP_ID) {
        value = Collections.frequency(sets.subList(0, i), sets.get(i));
      }
      if (i + 1 < sets.size()) {
        operands.add(algebra.call(SqlStdOperatorTable.EQUALS, number, algebra.bigint(i)));
      }
      operands.add(algebra.rex().makeExactLiteral(BigDecimal.valueOf(value), call.getType()));
    }
    return algebra.simplify(
        algebra.rex().makeCall(call.getType(), SqlStdOperatorTable.CASE, operands));
  }
}
