package dev.sluice.adapter.sql;

import dev.sluice.adapter.parser.Limits;
import dev.sluice.adapter.parser.Nodes;
import dev.sluice.adapter.parser.SqlError;
import dev.sluice.adapter.parser.Syntax;
import dev.sluice.runtime.error.SluiceException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalUnion;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Util;

/** Binds GROUP BY and a query's aggregate calls, as a projection and an aggregation of it. */
final class GroupingBinder {
  /** A call on the projection's columns. Its type can be derived only once that exists. */
  private record Call(
      SqlAggFunction function,
      boolean distinct,
      List<Integer> arguments,
      int filter,
      RelCollation order) {
    /** Numbers repeated names itself, which would take Calcite quadratic time. */
    AggregateCall on(RelNode input, boolean hasEmptyGroup, Map<String, Integer> uses) {
      String name = function.getName().toLowerCase(Locale.ROOT);
      int earlier = uses.merge(name, 1, Integer::sum) - 1;
      return AggregateCall.create(
          function,
          distinct,
          false,
          false,
          List.of(),
          arguments,
          filter,
          null,
          order,
          hasEmptyGroup,
          input,
          null,
          earlier == 0 ? name : name + "_" + (earlier - 1));
    }
  }

  private static final int MAX_GROUPING_SETS = 4096;

  private final Binder binder;
  private final From from;
  private final SelectList list;
  private final ExpressionBinder expressions;

  /** The projection: the keys, then what the calls read. */
  private final List<RexNode> inputs = new ArrayList<>();

  private final Map<RexNode, Integer> inputPositions = new HashMap<>();

  private final Map<SqlNode, Integer> computed = new IdentityHashMap<>();
  private int keyCount;

  GroupingBinder(Binder binder, From from, SelectList list, ExpressionBinder expressions) {
    this.binder = binder;
    this.from = from;
    this.list = list;
    this.expressions = expressions;
  }

  Grouping bind(List<SqlNode> groupBy, List<SqlCall> aggregates) {
    List<ImmutableBitSet> sets = List.of(ImmutableBitSet.of());
    for (SqlNode element : groupBy) {
      sets = product(sets, sets(element));
    }
    keyCount = inputs.size();
    List<Call> calls = new ArrayList<>();
    Map<Call, Integer> callPositions = new HashMap<>();
    for (SqlCall node : aggregates) {
      computed.put(
          node,
          keyCount + indexIn(calls, callPositions, binder.budget.descend(node, () -> call(node))));
    }
    List<String> inputNames = inputs.stream().map(this::nameOf).toList();
    RelNode input =
        inputs.isEmpty()
            ? from.rel()
            : from.rows().project(inputs, inputNames, expressions.variables()).rel();
    RelNode groups = aggregate(input, sets, calls);
    return new Grouping(
        new Rows(groups, groups.getRowType().getFieldNames()),
        from.width(),
        inputs.subList(0, keyCount),
        computed);
  }

  /** Calcite's operator takes each set once, so a set that is repeated needs another. */
  private RelNode aggregate(RelNode input, List<ImmutableBitSet> sets, List<Call> calls) {
    List<RelNode> rounds = new ArrayList<>();
    for (List<ImmutableBitSet> left = new ArrayList<>(sets); !left.isEmpty(); ) {
      List<ImmutableBitSet> round = ImmutableBitSet.ORDERING.sortedCopy(new HashSet<>(left));
      round.forEach(left::remove);
      boolean hasEmptyGroup = round.contains(ImmutableBitSet.of());
      Map<String, Integer> uses = new HashMap<>();
      rounds.add(
          LogicalAggregate.create(
              input,
              List.of(),
              ImmutableBitSet.range(keyCount),
              round,
              calls.stream().map(call -> call.on(input, hasEmptyGroup, uses)).toList()));
    }
    return rounds.size() == 1 ? rounds.get(0) : LogicalUnion.create(rounds, true);
  }

  /** The grouping sets that one element of GROUP BY stands for. */
  private List<ImmutableBitSet> sets(SqlNode element) {
    List<ImmutableBitSet> sets = new ArrayList<>();
    switch (element.getKind()) {
      case GROUPING_SETS -> ((SqlCall) element).getOperandList().forEach(e -> sets.addAll(sets(e)));
      case ROLLUP -> {
        sets.add(ImmutableBitSet.of());
        for (SqlNode next : ((SqlCall) element).getOperandList()) {
          sets.add(Util.last(sets).union(keys(next)));
        }
      }
      case CUBE -> {
        List<ImmutableBitSet> cube = List.of(ImmutableBitSet.of());
        for (SqlNode next : ((SqlCall) element).getOperandList()) {
          cube = product(cube, List.of(keys(next), ImmutableBitSet.of()));
        }
        sets.addAll(cube);
      }
      default -> sets.add(keys(element));
    }
    return sets;
  }

  private static List<ImmutableBitSet> product(List<ImmutableBitSet> a, List<ImmutableBitSet> b) {
    if ((long) a.size() * b.size() > MAX_GROUPING_SETS) {
      throw Limits.exceeded("grouping sets", MAX_GROUPING_SETS);
    }
    return a.stream().flatMap(first -> b.stream().map(first::union)).toList();
  }

  /** One key, a list of keys in parentheses, or for ALL, each item without an aggregate. */
  private ImmutableBitSet keys(SqlNode element) {
    Stream<SqlNode> keys;
    if (Syntax.is(element, Syntax.GROUP_BY_ALL)) {
      keys =
          list.expressions().stream()
              .filter(item -> !Aggregates.occursIn(item) && !Windows.occursIn(item));
    } else if (element instanceof SqlNodeList) {
      keys = Stream.of();
    } else if (element.getKind() == SqlKind.ROW) {
      keys = ((SqlCall) element).getOperandList().stream().map(this::meaning);
    } else {
      keys = Stream.of(meaning(element));
    }
    return ImmutableBitSet.of(keys.map(this::key).toList());
  }

  /** A name in GROUP BY is a column of the input if it can be, and else an item of the SELECT. */
  private SqlNode meaning(SqlNode key) {
    boolean isColumn = key instanceof SqlIdentifier name && from.find(name) != null;
    List<Integer> items = isColumn ? List.of() : list.referredToBy(key, "GROUP BY");
    // Two sub-queries or parameters never bind to equal expressions, so match their text too.
    int item = items.isEmpty() ? Nodes.indexOf(key, list.expressions()) : items.get(0);
    return item < 0 || isColumn ? key : list.expressions().get(item);
  }

  private int key(SqlNode node) {
    Integer known = computed.get(node);
    int column = known != null ? known : indexIn(inputs, inputPositions, expressions.bind(node));
    computed.put(node, column);
    return column;
  }

  private Call call(SqlCall node) {
    Aggregates.Call call = new Aggregates(binder, expressions::bind).bind(node);
    List<Integer> arguments =
        call.arguments().stream().map(a -> indexIn(inputs, inputPositions, a)).toList();
    if (call.function() == SqlStdOperatorTable.GROUPING) {
      if (arguments.stream().anyMatch(argument -> argument >= keyCount)) {
        throw SqlError.invalid(node, "The arguments of GROUPING must be keys of GROUP BY");
      }
    } else if (Aggregates.readsOnlyOuterColumns(call)) {
      throw SluiceException.unsupported(
          "an aggregate function of an outer query's columns alone, unless they are written with their table");
    }
    RexNode condition = call.filter();
    int filter =
        condition == null
            ? -1
            : indexIn(
                inputs,
                inputPositions,
                binder.rex.makeCall(SqlStdOperatorTable.IS_TRUE, condition));
    Map<Integer, RelFieldCollation> order = new LinkedHashMap<>();
    for (Aggregates.Order key : call.order()) {
      order.computeIfAbsent(indexIn(inputs, inputPositions, key.value()), key.direction()::on);
    }
    RelCollation collation = RelCollations.of(List.copyOf(order.values()));
    return new Call(call.function(), call.distinct(), arguments, filter, collation);
  }

  private String nameOf(RexNode input) {
    return input instanceof RexInputRef column
        ? from.rel().getRowType().getFieldNames().get(column.getIndex())
        : "value";
  }

  private static <T> int indexIn(List<T> distinct, Map<T, Integer> positions, T value) {
    if (positions.putIfAbsent(value, distinct.size()) == null) {
      distinct.add(value);
    }
    return Objects.requireNonNull(positions.get(value));
  }
}
