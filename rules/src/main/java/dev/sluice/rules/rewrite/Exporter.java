package dev.sluice.rules.rewrite;

import com.google.common.collect.ImmutableSet;
import dev.sluice.runtime.error.CancelPoint;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Window;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rel.logical.LogicalUnion;
import org.apache.calcite.rel.logical.LogicalWindow;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/** Turns {@link Op}s back into Calcite's nodes, whose columns go by position. */
final class Exporter {
  private final Algebra algebra;
  private final RelOptCluster cluster;
  private final RelTraitSet traits;
  private final UnaryOperator<Op> finish;
  private final Map<Relation, RelNode> sources = new IdentityHashMap<>();

  /** {@code finish} does to the source of a {@link Op.Reread} what was done to the whole plan. */
  Exporter(Algebra algebra, UnaryOperator<Op> finish) {
    this.algebra = algebra;
    this.cluster = algebra.cluster();
    this.traits = cluster.traitSetOf(Convention.NONE);
    this.finish = finish;
  }

  /** A node, and the column at each of its positions. */
  private record Layout(RelNode rel, List<RexInputRef> columns) {
    int positionOf(RexNode column) {
      CancelPoint.check();
      int position = columns.indexOf(column);
      if (position < 0) {
        throw new IllegalStateException("No input has column " + column);
      }
      return position;
    }

    List<Integer> positionsOf(List<? extends RexNode> wanted) {
      return wanted.stream().map(this::positionOf).toList();
    }

    RexNode bind(RexNode expression) {
      return expression.accept(
          new RexShuttle() {
            @Override
            public RexNode visitInputRef(RexInputRef column) {
              return RexInputRef.of(positionOf(column), rel.getRowType());
            }
          });
    }

    List<RexNode> bindAll(List<? extends RexNode> expressions) {
      return expressions.stream().map(this::bind).toList();
    }
  }

  /** The relation's fields, in order, under the given names or any. */
  RelNode export(Relation relation, @Nullable List<String> names) {
    Op op = relation.op();
    List<RexNode> values = List.copyOf(relation.fields());
    if (op instanceof Op.Compute compute && new HashSet<>(values).size() == values.size()) {
      values = values.stream().map(field -> Columns.replace(field, compute.definitions())).toList();
      op = compute.input();
    }
    Layout input = export(op);
    boolean isReady =
        values.equals(input.columns())
            && (names == null || names.equals(input.rel().getRowType().getFieldNames()));
    return isReady ? input.rel() : project(input, values, names);
  }

  private Layout export(Op op) {
    CancelPoint.check();
    if (op instanceof Op.Scan scan) {
      return new Layout(scan.rel(), scan.outputs());
    } else if (op instanceof Op.Reread reread) {
      return new Layout(source(reread.source()), reread.outputs());
    } else if (op instanceof Op.Filter filter) {
      Layout input = export(filter.input());
      RexNode condition = input.bind(and(filter.conditions()));
      return new Layout(
          new LogicalFilter(cluster, traits, input.rel(), condition, ImmutableSet.of()),
          input.columns());
    } else if (op instanceof Op.Compute compute) {
      return extend(export(compute.input()), compute.definitions());
    } else if (op instanceof Op.Join join) {
      return join(join);
    } else if (op instanceof Op.Aggregate aggregate) {
      return aggregate(aggregate);
    } else if (op instanceof Op.Window window) {
      return window(window);
    } else if (op instanceof Op.Sort sort) {
      Layout input = export(sort.input());
      RelCollation order = collation(sort.keys(), input);
      return new Layout(
          LogicalSort.create(input.rel(), order, sort.offset(), sort.fetch()), input.columns());
    } else if (op instanceof Op.Expand expand) {
      return expand(expand);
    } else if (op instanceof Op.Union union) {
      List<RelNode> inputs = union.branches().stream().map(branch -> export(branch, null)).toList();
      return new Layout(LogicalUnion.create(inputs, true), union.outputs());
    }
    Op.Repeat repeat = (Op.Repeat) op;
    RelNode seed = export(repeat.seed(), null);
    return new Layout(
        new Recursion(seed, export(repeat.step(), null), repeat.id(), repeat.distinct()),
        repeat.outputs());
  }

  private RelNode source(Relation relation) {
    RelNode source = sources.get(relation);
    if (source == null) {
      RelNode rows = export(relation.withOp(finish.apply(relation.op())), null);
      source = new Shared(rows, sources.size());
      sources.put(relation, source);
    }
    return source;
  }

  private RexNode and(List<Condition> conditions) {
    return switch (conditions.size()) {
      case 0 -> algebra.rex().makeLiteral(true);
      case 1 -> conditions.get(0).expression();
      default -> algebra.rex().makeCall(SqlStdOperatorTable.AND, Condition.expressions(conditions));
    };
  }

  private RelNode project(Layout input, List<RexNode> values, @Nullable List<String> names) {
    List<RexNode> bound = input.bindAll(values);
    List<String> chosen = names == null ? namesOf(input, values) : names;
    RelDataType row = cluster.getTypeFactory().createStructType(RexUtil.types(bound), chosen);
    return new LogicalProject(cluster, traits, List.of(), input.rel(), bound, row, Set.of());
  }

  /** The input's names where there are any, as EXPLAIN shows them. */
  private static List<String> namesOf(Layout input, List<RexNode> values) {
    List<String> known = input.rel().getRowType().getFieldNames();
    List<String> names = new ArrayList<>();
    for (RexNode value : values) {
      int position = value instanceof RexInputRef ? input.columns().indexOf(value) : -1;
      names.add(position < 0 ? "$f" + names.size() : known.get(position));
    }
    return SqlValidatorUtil.uniquify(names, true);
  }

  private Layout extend(Layout input, Map<RexInputRef, RexNode> definitions) {
    if (definitions.isEmpty()) {
      return input;
    }
    List<RexNode> values = Columns.concat(input.columns(), List.copyOf(definitions.values()));
    return new Layout(
        project(input, values, null),
        Columns.concat(input.columns(), List.copyOf(definitions.keySet())));
  }

  private Layout join(Op.Join join) {
    Layout left = export(join.left());
    Layout right = export(join.right());
    List<RexInputRef> both = Columns.concat(left.columns(), right.columns());
    List<RelDataTypeField> fields =
        Columns.concat(
            left.rel().getRowType().getFieldList(), right.rel().getRowType().getFieldList());
    RexNode condition = and(join.conditions());
    Map<RexInputRef, RexInputRef> positions = new HashMap<>();
    Columns.forEach(
        condition,
        column -> {
          int position = both.indexOf(column);
          positions.put(column, new RexInputRef(position, fields.get(position).getType()));
        });
    condition = Columns.replace(condition, positions);
    RelNode rel =
        LogicalJoin.create(left.rel(), right.rel(), List.of(), condition, Set.of(), join.kind());
    RexInputRef mark = join.mark();
    if (mark != null) {
      return new Layout(rel, Columns.concat(left.columns(), List.of(mark)));
    }
    return new Layout(rel, join.keepsRight() ? both : left.columns());
  }

  /** Calcite's calls take only columns, so their other operands are computed right below. */
  private Layout withOperands(Op op, Collection<Call> calls, Map<RexNode, RexInputRef> columns) {
    Map<RexInputRef, RexNode> definitions = new LinkedHashMap<>();
    for (Call call : calls) {
      for (RexNode operand : Columns.concat(call.arguments(), filterOf(call))) {
        if (operand instanceof RexInputRef column) {
          columns.put(column, column);
        } else {
          definitions.put(
              columns.computeIfAbsent(operand, value -> algebra.newColumn(value.getType())),
              operand);
        }
      }
    }
    return extend(export(op), definitions);
  }

  /** The call's filter, if it has one, without the NULLs that Calcite forbids there. */
  private List<RexNode> filterOf(Call call) {
    RexInputRef filter = call.filter();
    return filter == null ? List.of() : List.of(algebra.call(SqlStdOperatorTable.IS_TRUE, filter));
  }

  private static List<RexInputRef> columnsOf(
      List<RexNode> operands, Map<RexNode, RexInputRef> columns) {
    return operands.stream().map(columns::get).toList();
  }

  private Layout aggregate(Op.Aggregate aggregate) {
    Map<RexNode, RexInputRef> operands = new HashMap<>();
    Layout input = withOperands(aggregate.input(), aggregate.calls().values(), operands);
    ImmutableBitSet keys = ImmutableBitSet.of(input.positionsOf(aggregate.keys()));
    List<RexInputRef> columns = new ArrayList<>();
    keys.forEach(position -> columns.add(input.columns().get(position)));
    columns.addAll(aggregate.calls().keySet());
    List<AggregateCall> calls = new ArrayList<>();
    for (Call call : aggregate.calls().values()) {
      List<Integer> filter = input.positionsOf(columnsOf(filterOf(call), operands));
      calls.add(
          AggregateCall.create(
              call.function(),
              false,
              false,
              call.ignoreNulls(),
              List.of(),
              input.positionsOf(columnsOf(call.arguments(), operands)),
              filter.isEmpty() ? -1 : filter.get(0),
              null,
              collation(call.order(), input),
              keys.isEmpty(),
              input.rel(),
              null,
              null));
    }
    return new Layout(LogicalAggregate.create(input.rel(), List.of(), keys, null, calls), columns);
  }

  private Layout window(Op.Window window) {
    Map<RexNode, RexInputRef> operands = new HashMap<>();
    Layout input = withOperands(window.input(), window.calls().values(), operands);
    List<RexInputRef> results = List.copyOf(window.calls().keySet());
    List<Window.RexWinAggCall> calls = new ArrayList<>();
    for (Call call : window.calls().values()) {
      calls.add(
          new Window.RexWinAggCall(
              SqlParserPos.ZERO,
              call.function(),
              results.get(calls.size()).getType(),
              input.bindAll(columnsOf(call.arguments(), operands)),
              calls.size(),
              call.distinct(),
              call.ignoreNulls()));
    }
    Over over = window.over();
    Window.Group group =
        new Window.Group(
            ImmutableBitSet.of(input.positionsOf(over.partition())),
            over.isRows(),
            over.lower(),
            over.upper(),
            over.exclusion(),
            collation(over.order(), input),
            calls);
    RelNode rel =
        new LogicalWindow(
            cluster, traits, input.rel(), List.of(), rowWith(input, results), List.of(group));
    return new Layout(rel, Columns.concat(input.columns(), results));
  }

  private Layout expand(Op.Expand expand) {
    Layout input = export(expand.input());
    List<List<RexNode>> projections =
        expand.rows().stream()
            .map(row -> input.bindAll(Columns.concat(input.columns(), row)))
            .toList();
    return new Layout(
        new Expand(input.rel(), rowWith(input, expand.added()), projections),
        Columns.concat(input.columns(), expand.added()));
  }

  private RelDataType rowWith(Layout input, List<RexInputRef> added) {
    RelDataTypeFactory.Builder row = cluster.getTypeFactory().builder();
    row.addAll(input.rel().getRowType().getFieldList());
    added.forEach(column -> row.add("$f" + row.getFieldCount(), column.getType()));
    return row.uniquify().build();
  }

  private RelCollation collation(List<RelFieldCollation> keys, Layout input) {
    return RelCollations.of(
        keys.stream()
            .map(key -> key.withFieldIndex(input.positionOf(algebra.column(key.getFieldIndex()))))
            .toList());
  }
}
