package dev.sluice.rules.physical;

import static java.util.Objects.requireNonNull;

import dev.sluice.rules.aggregate.CallRaising;
import dev.sluice.rules.algebra.CallColumns;
import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.HashJoin;
import dev.sluice.rules.algebra.Output;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.rules.algebra.SharedRows;
import dev.sluice.rules.algebra.Statement;
import dev.sluice.rules.catalog.Clusters;
import dev.sluice.rules.catalog.SluiceTypes;
import dev.sluice.rules.estimate.Costs;
import dev.sluice.rules.estimate.Estimator;
import dev.sluice.rules.tune.RuntimeFilters;
import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.plan.JoinKey;
import dev.sluice.runtime.plan.PlanNode;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Makes the physical nodes for an optimised query. Each carries only the columns that are read, and
 * knows them by their positions, no longer by their numbers in the query.
 */
public final class Implementor {
  /** A node, and the numbers that its columns have in the query. */
  private record Numbered(SluiceRel node, List<Integer> columns) {
    double rows() {
      return node.info().rows();
    }

    IntUnaryOperator positions() {
      return Lowering.positionsIn(columns);
    }
  }

  /** A projection as it was asked for, so that fewer of its columns can be taken. */
  private record Projection(Numbered input, List<Expr> expressions) {}

  private final RelOptCluster cluster;
  private final Columns columns;
  private final Labels labels;
  private final Estimator estimator;
  private final RuntimeFilters runtimeFilters;
  private final IdentityHashMap<SharedRows, Numbered> spools = new IdentityHashMap<>();
  private final IdentityHashMap<SluiceRel, Projection> projections = new IdentityHashMap<>();
  private final IdentityHashMap<HashJoin, Integer> buildIds = new IdentityHashMap<>();
  private final Map<Integer, Integer> recursionIds = new HashMap<>();
  private int nextId;

  private Implementor(RelOptCluster logical, Statement statement, Estimator estimator) {
    this.cluster = Clusters.physical(logical.getRexBuilder(), SluiceMetadata.PROVIDER);
    this.columns = statement.columns();
    this.labels = new Labels(columns);
    this.estimator = estimator;
    this.runtimeFilters = new RuntimeFilters(statement, estimator);
  }

  public static SluiceRoot implement(
      RelOptCluster cluster, Statement statement, Estimator estimator) {
    return new Implementor(cluster, statement, estimator).root(statement.result(), false);
  }

  private SluiceRoot root(Output output, boolean isStep) {
    int id = nextId++;
    Numbered input = exactly(output);
    String label = (isStep ? "Step " : "Result ") + labels.columns(input.columns());
    return SluiceRoot.create(keeping(id, label, input), input.node(), isStep);
  }

  /** A node whose output has at least the {@code live} columns that the relation offers. */
  private Numbered node(Relation relation, ImmutableBitSet live) {
    CancelPoint.check();
    return relation.accept(new NodeMaker(live));
  }

  private final class NodeMaker implements Relation.OrderedVisitor<Numbered> {
    private final ImmutableBitSet live;

    NodeMaker(ImmutableBitSet live) {
      this.live = live;
    }

    @Override
    public Numbered visit(Relation.Scan scan) {
      return scan(scan, wanted(scan, live));
    }

    @Override
    public Numbered visit(Relation.Constants constants) {
      return values(constants);
    }

    @Override
    public Numbered visit(Relation.SharedRead read) {
      return read(read, wanted(read, live));
    }

    @Override
    public Numbered visit(Relation.WorkTable table) {
      return workTable(table);
    }

    @Override
    public Numbered visit(Relation.Filter filter) {
      return filter(filter, node(filter.input(), liveBelow(filter)));
    }

    @Override
    public Numbered visit(Relation.Compute compute) {
      return project(
          node(compute.input(), liveBelow(compute)),
          wanted(compute, live),
          column -> compute.definitions().getOrDefault(column, columns.ref(column)));
    }

    @Override
    public Numbered visit(Relation.Expand expand) {
      return expand(expand, node(expand.input(), liveBelow(expand)), live);
    }

    @Override
    public Numbered visit(Relation.Sort sort) {
      return sort(sort, narrowed(sort.input(), liveBelow(sort)));
    }

    @Override
    public Numbered visit(Relation.Aggregate aggregate) {
      return aggregate(aggregate, node(aggregate.input(), aggregate.reads()));
    }

    @Override
    public Numbered visit(Relation.Window window) {
      return window(window, narrowed(window.input(), liveBelow(window)));
    }

    @Override
    public Numbered visit(Relation.Union union) {
      return union(union);
    }

    @Override
    public Numbered visit(Relation.Recursion recursion) {
      return recursion(recursion);
    }

    @Override
    public Numbered visit(HashJoin join) {
      return join(join, live);
    }

    private ImmutableBitSet liveBelow(Relation relation) {
      return live.union(relation.reads());
    }
  }

  private Numbered scan(Relation.Scan scan, List<Integer> output) {
    Columns.Source source = scan.source();
    int first = source.first();
    List<RuntimeFilters.Placement> tests = runtimeFilters.of(scan);
    List<PlanNode.RuntimeFilterRef> runtimeFilters = new ArrayList<>();
    for (RuntimeFilters.Placement filter : tests) {
      runtimeFilters.add(
          new PlanNode.RuntimeFilterRef(
              filter.column() - first, buildId(filter.join()), filter.key()));
    }
    double cost =
        estimator.tableRows(source) * Costs.expressions(scan.filters())
            + estimator.rows(scan) * Costs.RUNTIME_FILTER * tests.size()
            + Costs.copy(rows(scan), output.size());
    NodeInfo info = info(labels.scan(scan, output, tests), rows(scan), cost);
    PlanNode.Scan inTable =
        new PlanNode.Scan(
            info.id(),
            source.table(),
            CallColumns.remapColumns(output, column -> column - first),
            scan.filters().stream().map(source::inTable).toList(),
            List.copyOf(runtimeFilters));
    Map<Integer, Double> distinct = new HashMap<>();
    estimator.knownDistinct(scan).forEach((column, count) -> distinct.put(column - first, count));
    return new Numbered(SluiceScan.create(cluster, info, inTable, distinct), output);
  }

  private Numbered values(Relation.Constants constants) {
    List<Integer> output = constants.outputs();
    String label = labels.carrying(constants.rows().isEmpty() ? "Empty" : "Values", output);
    NodeInfo info = info(label, constants.rows().size(), 0);
    return new Numbered(
        SluiceValues.create(cluster, info, constants.rows(), rowType(output)), output);
  }

  private Numbered filter(Relation.Filter filter, Numbered input) {
    List<Expr> conditions = filter.conditions();
    double cost =
        input.rows() * Costs.expressions(conditions)
            + Costs.copy(rows(filter), input.columns().size());
    NodeInfo info = info("Filter " + labels.conditions(conditions), rows(filter), cost);
    Expr test = Exprs.remap(Exprs.and(conditions), input.positions());
    return new Numbered(SluiceFilter.create(info, input.node(), test), input.columns());
  }

  private Numbered expand(Relation.Expand expand, Numbered input, ImmutableBitSet live) {
    List<Integer> output = expand.outputs(live);
    NodeInfo info =
        info(labels.expand(expand, output), rows(expand), Costs.copy(rows(expand), output.size()));
    IntUnaryOperator positions = input.positions();
    List<List<Expr>> rows =
        expand.projections(live, columns).stream().map(row -> remap(row, positions)).toList();
    return new Numbered(SluiceExpand.create(info, input.node(), rows, rowType(output)), output);
  }

  private Numbered join(HashJoin join, ImmutableBitSet live) {
    ImmutableBitSet liveBelow = live.union(join.reads());
    Numbered probe = node(join.probe(), liveBelow);
    Numbered built = narrowed(join.build(), liveBelow);
    double buildCost = Costs.build(built.rows(), Costs.width(built.columns(), columns));
    NodeInfo buildInfo =
        new NodeInfo(
            buildId(join), labels.carrying("Build", built.columns()), built.rows(), buildCost);

    List<Integer> output = wanted(join, live);
    Costs.JoinWork work =
        new Costs.JoinWork(
            probe.rows(),
            built.rows(),
            join.size().pairs() * runtimeFilters.shareLeft(join),
            join.conditions().stream().mapToDouble(Costs::pairCondition).sum(),
            rows(join));
    NodeInfo info =
        info(labels.join(join), rows(join), Costs.probe(join.kind(), work, output.size()));
    SluiceJoin node =
        SluiceJoin.create(
            info,
            probe.node(),
            SluiceBuild.create(buildInfo, built.node()),
            match(join, probe, built));
    List<Integer> all =
        switch (join.kind()) {
          case INNER, PROBE_OUTER, BUILD_OUTER, FULL_OUTER ->
              concat(probe.columns(), built.columns());
          case PROBE_SEMI, PROBE_ANTI -> probe.columns();
          case BUILD_SEMI, BUILD_ANTI -> built.columns();
          case MARK -> concat(probe.columns(), List.of(join.mark()));
        };
    List<Integer> kept = CallColumns.remapColumns(output, Lowering.positionsIn(all));
    return new Numbered(SluiceTrim.create(node, kept, names(output)), output);
  }

  private static SluiceJoin.Match match(HashJoin join, Numbered probe, Numbered built) {
    IntUnaryOperator inProbe = probe.positions();
    IntUnaryOperator inBuild = built.positions();
    List<JoinKey> keys = new ArrayList<>();
    for (JoinKey key : join.keys()) {
      keys.add(
          new JoinKey(
              inProbe.applyAsInt(key.probeColumn()),
              inBuild.applyAsInt(key.buildColumn()),
              key.nulls()));
    }
    Expr residual =
        join.conditions().isEmpty()
            ? null
            : Exprs.remap(
                Exprs.and(join.conditions()),
                Lowering.positionsIn(concat(probe.columns(), built.columns())));
    return new SluiceJoin.Match(join.kind(), List.copyOf(keys), residual);
  }

  private Numbered aggregate(Relation.Aggregate aggregate, Numbered input) {
    IntUnaryOperator positions = input.positions();
    ImmutableBitSet groupSet =
        ImmutableBitSet.of(CallColumns.remapColumns(aggregate.keys().toList(), positions));
    List<Integer> keys = CallColumns.remapColumns(groupSet.toList(), input.columns()::get);
    double rows = Math.min(rows(aggregate), Math.max(1, input.rows()));
    double cost =
        Costs.aggregate(input.rows(), rows, Costs.width(keys, columns), aggregate.calls().size());
    NodeInfo info = info(labels.aggregate(aggregate), rows, cost);
    List<AggregateCall> calls =
        aggregate.calls().values().stream()
            .map(call -> CallColumns.remap(call, positions))
            .toList();
    return new Numbered(
        SluiceAggregate.create(info, input.node(), groupSet, calls),
        concat(keys, aggregate.calls().keySet()));
  }

  private Numbered window(Relation.Window window, Numbered input) {
    List<Integer> output = concat(input.columns(), window.calls().keySet());
    double rows = rows(window);
    NodeInfo info =
        info(labels.window(window), rows, Costs.sort(rows, rows, Costs.width(output, columns)));
    IntUnaryOperator positions = input.positions();
    SluiceWindow.Definition definition =
        new SluiceWindow.Definition(
            CallColumns.remapColumns(window.partition().toList(), positions),
            CallColumns.remap(window.order(), positions),
            window.calls().values().stream()
                .map(call -> CallColumns.remap(call, positions))
                .toList());
    return new Numbered(
        SluiceWindow.create(info, input.node(), definition, rowType(output)), output);
  }

  private Numbered sort(Relation.Sort sort, Numbered input) {
    List<Integer> output = input.columns();
    RowLimit range = new RowLimit(sort.offset(), sort.count());
    if (sort.keys().isEmpty()) {
      return new Numbered(
          SluiceLimit.create(info(labels.sort(sort), rows(sort), 0), input.node(), range), output);
    }
    double cost = Costs.sort(input.rows(), rows(sort), Costs.width(output, columns));
    RelCollation order = CallRaising.collation(CallColumns.remap(sort.keys(), input.positions()));
    return new Numbered(
        SluiceSort.create(info(labels.sort(sort), rows(sort), cost), input.node(), order, range),
        output);
  }

  private Numbered union(Relation.Union union) {
    List<SluiceRel> inputs =
        union.branches().stream().map(branch -> exactly(branch).node()).toList();
    List<Integer> output = union.outputs();
    NodeInfo info = info(labels.carrying("Union", output), rows(union), 0);
    return new Numbered(SluiceUnion.create(info, inputs, rowType(output)), output);
  }

  private Numbered read(Relation.SharedRead read, List<Integer> output) {
    SharedRows shared = read.shared();
    Numbered spool = spools.get(shared);
    if (spool == null) {
      Numbered body = narrowed(shared.body().relation(), shared.columnsRead());
      NodeInfo info = keeping(nextId++, labels.carrying("Spool", body.columns()), body);
      spool = new Numbered(SluiceSpool.create(info, body.node()), body.columns());
      spools.put(shared, spool);
    }
    IntUnaryOperator positions = Lowering.positionsIn(read.outputs());
    List<Integer> body = shared.body().columns();
    return project(spool, output, column -> columns.ref(body.get(positions.applyAsInt(column))));
  }

  private Numbered recursion(Relation.Recursion recursion) {
    int id = nextId++;
    recursionIds.put(recursion.number(), id);
    SluiceRel seed = exactly(recursion.branches().get(0)).node();
    SluiceRoot step = root(recursion.branches().get(1), true);
    List<Integer> output = recursion.outputs();
    String label =
        "Recursion " + (recursion.distinct() ? "distinct " : "") + labels.columns(output);
    double rows = rows(recursion);
    NodeInfo info = new NodeInfo(id, label, rows, Costs.build(rows, Costs.width(output, columns)));
    return new Numbered(
        SluiceRecursion.create(info, seed, step, recursion.distinct(), rowType(output)), output);
  }

  private Numbered workTable(Relation.WorkTable table) {
    List<Integer> output = table.outputs();
    NodeInfo info = info("WorkTable " + labels.columns(output), rows(table), 0);
    int recursion = requireNonNull(recursionIds.get(table.recursion()));
    return new Numbered(new SluiceWorkTable(cluster, info, recursion, rowType(output)), output);
  }

  /** A node with no column to spare, for a reader that keeps all it gets. */
  private Numbered narrowed(Relation relation, ImmutableBitSet live) {
    Numbered node = node(relation, live);
    return select(node, node.columns().stream().filter(live::get).toList());
  }

  private Numbered exactly(Output output) {
    return select(node(output.relation(), output.columnSet()), output.columns());
  }

  private Numbered select(Numbered node, List<Integer> output) {
    if (node.columns().equals(output)) {
      return node;
    }
    Projection below = projections.get(node.node());
    if (below != null && below.expressions().stream().allMatch(Exprs::isDeterministic)) {
      IntUnaryOperator positions = node.positions();
      return project(
          below.input(), output, column -> below.expressions().get(positions.applyAsInt(column)));
    }
    return project(node, output, columns::ref);
  }

  private Numbered project(Numbered input, List<Integer> output, IntFunction<Expr> values) {
    List<Expr> expressions = output.stream().map(values::apply).toList();
    double cost = input.rows() * Costs.expressions(expressions);
    NodeInfo info = info(labels.project(expressions, output), input.rows(), cost);
    SluiceRel node =
        SluiceProject.create(
            info, input.node(), remap(expressions, input.positions()), names(output));
    projections.put(node, new Projection(input, expressions));
    return new Numbered(node, output);
  }

  private NodeInfo info(String label, double rows, double cost) {
    return new NodeInfo(nextId++, label, rows, cost);
  }

  /** For a sink that only copies its input. */
  private NodeInfo keeping(int id, String label, Numbered input) {
    return new NodeInfo(
        id, label, input.rows(), Costs.copy(input.rows(), Costs.width(input.columns(), columns)));
  }

  /** A scan may refer to a build before that is made. */
  private int buildId(HashJoin join) {
    return buildIds.computeIfAbsent(join, unused -> nextId++);
  }

  private double rows(Relation relation) {
    return Estimator.clamp(estimator.rows(relation) * runtimeFilters.shareLeft(relation));
  }

  private RelDataType rowType(List<Integer> output) {
    RelDataTypeFactory types = cluster.getTypeFactory();
    return types.createStructType(
        output.stream().map(column -> SluiceTypes.toCalcite(columns.type(column), types)).toList(),
        names(output));
  }

  /**
   * Calcite wants the names of a row to differ. Its own way to that is quadratic in the repeats.
   */
  private List<String> names(List<Integer> output) {
    Set<String> names = new LinkedHashSet<>();
    for (int column : output) {
      String name = columns.name(column);
      while (!names.add(name)) {
        name += "$" + names.size();
      }
    }
    return List.copyOf(names);
  }

  private static List<Integer> wanted(Relation relation, ImmutableBitSet live) {
    return relation.columns().intersect(live).toList();
  }

  private static List<Expr> remap(List<Expr> expressions, IntUnaryOperator positions) {
    return expressions.stream().map(expr -> Exprs.remap(expr, positions)).toList();
  }

  private static List<Integer> concat(List<Integer> first, Collection<Integer> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
