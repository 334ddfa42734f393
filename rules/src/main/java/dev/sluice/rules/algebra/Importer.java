package dev.sluice.rules.algebra;

import com.google.common.collect.Iterables;
import dev.sluice.rules.aggregate.AggregateCalls;
import dev.sluice.rules.aggregate.WindowCalls;
import dev.sluice.rules.catalog.SluiceTable;
import dev.sluice.rules.catalog.SluiceTypes;
import dev.sluice.rules.function.RexLowering;
import dev.sluice.rules.rewrite.Expand;
import dev.sluice.rules.rewrite.Recursion;
import dev.sluice.rules.rewrite.Shared;
import dev.sluice.rules.rewrite.WorkTable;
import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.plan.SortKey;
import dev.sluice.runtime.plan.WindowCall;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.core.Union;
import org.apache.calcite.rel.core.Values;
import org.apache.calcite.rel.core.Window;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/** Translates a logical plan, in the normal form that the rewriter leaves, into relations. */
public final class Importer {
  private final Columns columns = new Columns();
  private final List<SharedRows> shared = new ArrayList<>();

  /** The step of a recursion is a plan of its own, so it shares nothing with what is outside. */
  private Map<Integer, SharedRows> sharedInScope = new HashMap<>();

  private Importer() {}

  public static Statement translate(RelNode logical) {
    Importer importer = new Importer();
    Output result = importer.typed(importer.visit(logical), logical.getRowType());
    return new Statement(result, importer.shared, importer.columns);
  }

  private Output visit(RelNode node) {
    CancelPoint.check();
    if (node instanceof TableScan scan) {
      return scan(scan);
    } else if (node instanceof Values values) {
      return values(values);
    } else if (node instanceof Filter filter) {
      Output input = visit(filter.getInput());
      return input.with(
          Relation.filter(input.relation(), conditions(filter.getCondition(), input.columns())));
    } else if (node instanceof Project project) {
      return project(project);
    } else if (node instanceof Join join) {
      return join(join);
    } else if (node instanceof Aggregate aggregate) {
      return aggregate(aggregate);
    } else if (node instanceof Sort sort) {
      return sort(sort);
    } else if (node instanceof Union union && union.all) {
      return union(union);
    } else if (node instanceof Window window) {
      return window(window);
    } else if (node instanceof Expand expand) {
      return expand(expand);
    } else if (node instanceof Shared use) {
      return shared(use);
    } else if (node instanceof Recursion recursion) {
      return recursion(recursion);
    } else if (node instanceof WorkTable table) {
      List<Integer> outputs = newColumns(table);
      return new Output(new Relation.WorkTable(table.recursionId(), outputs), outputs);
    }
    throw SluiceException.unsupported(node.getRelTypeName());
  }

  private Output scan(TableScan scan) {
    SluiceTable table = scan.getTable().unwrap(SluiceTable.class);
    if (table == null) {
      throw SluiceException.unsupported("the table " + scan.getTable().getQualifiedName());
    }
    Relation relation = new Relation.Scan(columns.read(table.table()), List.of());
    return new Output(relation, relation.columns().asList());
  }

  private Output values(Values values) {
    List<Integer> outputs = newColumns(values);
    List<List<Expr>> rows =
        values.getTuples().stream().map(row -> row(row, List.of(), outputs)).toList();
    return new Output(new Relation.Constants(outputs, rows), outputs);
  }

  private Output project(Project project) {
    Output input = visit(project.getInput());
    Definitions computed = new Definitions(columns);
    List<Integer> outputs = new ArrayList<>();
    for (RelDataTypeField field : project.getRowType().getFieldList()) {
      Expr expr = lower(project.getProjects().get(field.getIndex()), input.columns());
      outputs.add(computed.columnFor(Exprs.cast(expr, type(field)), field.getName()));
    }
    return new Output(computed.over(input.relation()), outputs);
  }

  private Output join(Join join) {
    Output left = visit(join.getLeft());
    Output right = visit(join.getRight());
    List<Integer> both = new ArrayList<>(left.columns());
    both.addAll(right.columns());
    List<Expr> conditions = conditions(join.getCondition(), both);
    JoinRelType type = join.getJoinType();
    int mark = type == JoinRelType.LEFT_MARK ? columns.add(Type.BOOLEAN) : -1;
    List<Integer> outputs =
        switch (type) {
          case INNER, LEFT, FULL -> both;
          case SEMI, ANTI -> left.columns();
          case LEFT_MARK -> Stream.concat(left.columns().stream(), Stream.of(mark)).toList();
          default -> throw SluiceException.unsupported(type + " JOIN");
        };
    return new Output(
        new Relation.Join(type, left.relation(), right.relation(), conditions, mark), outputs);
  }

  private Output aggregate(Aggregate aggregate) {
    Output input = visit(aggregate.getInput());
    List<Integer> outputs = new ArrayList<>(pick(aggregate.getGroupSet(), input));
    ImmutableBitSet keys = ImmutableBitSet.of(outputs);
    Map<Integer, AggregateCall> calls = new LinkedHashMap<>();
    for (var call : aggregate.getAggCallList()) {
      int column = newColumn(aggregate.getRowType().getFieldList().get(outputs.size()));
      AggregateCall lowered = AggregateCalls.lower(call, columns.type(column));
      calls.put(column, Calls.remap(lowered, input.columns()::get));
      outputs.add(column);
    }
    return new Output(new Relation.Aggregate(input.relation(), keys, calls), outputs);
  }

  private Output sort(Sort sort) {
    Output input = visit(sort.getInput());
    List<SortKey> keys =
        Calls.remap(AggregateCalls.sortKeys(sort.getCollation()), input.columns()::get);
    if (keys.isEmpty()) {
      return input.with(limit(input.relation(), rowCount(sort.offset), rowCount(sort.fetch)));
    }
    return input.with(
        new Relation.Sort(input.relation(), keys, rowCount(sort.offset), rowCount(sort.fetch)));
  }

  /** A limit goes below computed columns, and into a sort, which makes that a top-N. */
  private static Relation limit(Relation input, @Nullable Expr offset, @Nullable Expr count) {
    if (offset == null && count == null) {
      return input;
    }
    if (input instanceof Relation.Compute compute) {
      return compute.withInput(limit(compute.input(), offset, count));
    }
    if (input instanceof Relation.Sort sort && sort.keepsAllRows()) {
      return new Relation.Sort(sort.input(), sort.keys(), offset, count);
    }
    return new Relation.Sort(input, List.of(), offset, count);
  }

  private static @Nullable Expr rowCount(@Nullable RexNode node) {
    if (node == null) {
      return null;
    }
    Expr count = RexLowering.lower(node);
    return count instanceof Expr.Constant constant && constant.value() instanceof Integer small
        ? new Expr.Constant(small.longValue(), Type.BIGINT)
        : Exprs.cast(count, Type.BIGINT);
  }

  private Output union(Union union) {
    List<Output> branches =
        union.getInputs().stream().map(input -> typed(visit(input), union.getRowType())).toList();
    List<Integer> outputs = newColumns(union);
    return new Output(new Relation.Union(branches, outputs), outputs);
  }

  private Output window(Window window) {
    Output input = visit(window.getInput());
    Window.Group group = Objects.requireNonNull(Iterables.getOnlyElement(window.groups));
    List<Integer> outputs = new ArrayList<>(input.columns());
    Map<Integer, WindowCall> calls = new LinkedHashMap<>();
    for (Window.RexWinAggCall call : group.aggCalls) {
      int column = newColumn(window.getRowType().getFieldList().get(outputs.size()));
      WindowCall lowered = WindowCalls.lower(group, call, columns.type(column), RexLowering::lower);
      calls.put(column, Calls.remap(lowered, input.columns()::get));
      outputs.add(column);
    }
    ImmutableBitSet partition = ImmutableBitSet.of(pick(group.keys, input));
    List<SortKey> order =
        Calls.remap(AggregateCalls.sortKeys(group.orderKeys), input.columns()::get);
    return new Output(
        merged(new Relation.Window(input.relation(), partition, order, calls)), outputs);
  }

  /** Windows that differ only in their frames need one sort, unless one reads the other. */
  private static Relation merged(Relation.Window window) {
    if (window.input() instanceof Relation.Window below
        && below.partition().equals(window.partition())
        && below.order().equals(window.order())
        && below.input().columns().contains(window.reads())) {
      Map<Integer, WindowCall> calls = new LinkedHashMap<>(below.calls());
      calls.putAll(window.calls());
      return new Relation.Window(below.input(), window.partition(), window.order(), calls);
    }
    return window;
  }

  private Output expand(Expand expand) {
    Output input = visit(expand.getInput());
    List<Integer> outputs = newColumns(expand);
    List<List<Expr>> projections =
        expand.projections().stream().map(row -> row(row, input.columns(), outputs)).toList();
    return new Output(new Relation.Expand(input.relation(), outputs, projections), outputs);
  }

  private Output shared(Shared use) {
    SharedRows rows = sharedInScope.get(use.id());
    if (rows == null) {
      rows = new SharedRows(typed(visit(use.getInput()), use.getRowType()));
      sharedInScope.put(use.id(), rows);
      shared.add(rows);
    }
    List<Integer> outputs = newColumns(use);
    return new Output(new Relation.SharedRead(rows, outputs), outputs);
  }

  private Output recursion(Recursion recursion) {
    Output seed = typed(visit(recursion.getLeft()), recursion.getRowType());
    Map<Integer, SharedRows> outside = sharedInScope;
    sharedInScope = new HashMap<>();
    Output step = typed(visit(recursion.getRight()), recursion.getRowType());
    sharedInScope = outside;
    List<Integer> outputs = newColumns(recursion);
    return new Output(
        new Relation.Recursion(List.of(seed, step), outputs, recursion.id(), recursion.distinct()),
        outputs);
  }

  /** The output, with casts where its types are not those that its reader expects. */
  private Output typed(Output output, RelDataType rowType) {
    Definitions casts = new Definitions(columns);
    List<Integer> outputs = new ArrayList<>();
    for (RelDataTypeField field : rowType.getFieldList()) {
      Expr value = columns.ref(output.columns().get(field.getIndex()));
      outputs.add(casts.columnFor(Exprs.cast(value, type(field)), field.getName()));
    }
    return new Output(casts.over(output.relation()), outputs);
  }

  private List<Expr> row(
      List<? extends RexNode> nodes, List<Integer> input, List<Integer> outputs) {
    List<Expr> row = new ArrayList<>();
    for (int i = 0; i < nodes.size(); i++) {
      row.add(Exprs.cast(lower(nodes.get(i), input), columns.type(outputs.get(i))));
    }
    return row;
  }

  private static List<Expr> conditions(RexNode condition, List<Integer> input) {
    return Exprs.conjuncts(Exprs.cast(lower(condition, input), Type.BOOLEAN));
  }

  private static Expr lower(RexNode node, List<Integer> input) {
    return Exprs.remap(RexLowering.lower(node), input::get);
  }

  private static List<Integer> pick(ImmutableBitSet positions, Output input) {
    return Calls.remapColumns(positions.asList(), input.columns()::get);
  }

  private List<Integer> newColumns(RelNode node) {
    return node.getRowType().getFieldList().stream().map(this::newColumn).toList();
  }

  private int newColumn(RelDataTypeField field) {
    return columns.add(field.getName(), type(field));
  }

  private static Type type(RelDataTypeField field) {
    return SluiceTypes.toRuntime(field.getType());
  }
}
