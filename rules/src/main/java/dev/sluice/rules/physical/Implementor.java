package dev.sluice.rules.physical;

import static java.util.Objects.requireNonNull;

import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.HashJoin;
import dev.sluice.rules.algebra.Output;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.rules.algebra.SharedRows;
import dev.sluice.rules.algebra.Statement;
import dev.sluice.rules.estimate.Costs;
import dev.sluice.rules.estimate.Estimator;
import dev.sluice.rules.tune.KeyProbes;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.util.ImmutableBitSet;

/** Makes the physical nodes for an optimised query. Each carries only the columns that are read. */
public final class Implementor {
  private final RelOptCluster cluster;
  private final Columns columns;
  private final Estimator estimator;
  private final KeyProbes probes;
  private final IdentityHashMap<SharedRows, SluiceRel> spools = new IdentityHashMap<>();
  private final IdentityHashMap<HashJoin, Integer> buildNumbers = new IdentityHashMap<>();
  private final Map<Integer, Integer> recursionNumbers = new HashMap<>();
  private int nextNumber;

  private Implementor(RelOptCluster cluster, Statement statement, Estimator estimator) {
    this.cluster = cluster;
    this.columns = statement.columns();
    this.estimator = estimator;
    this.probes = new KeyProbes(statement, estimator);
  }

  public static SluiceRoot implement(
      RelOptCluster cluster, Statement statement, Estimator estimator) {
    return new Implementor(cluster, statement, estimator).root(statement.result(), false);
  }

  private SluiceRoot root(Output output, boolean isStep) {
    return new SluiceRoot(keeping(nextNumber++, exactly(output)), isStep, List.of());
  }

  /** A node whose output has at least the {@code live} columns that the relation offers. */
  private SluiceRel node(Relation relation, ImmutableBitSet live) {
    if (relation instanceof Relation.Unary unary) {
      return unary(unary, live);
    } else if (relation instanceof Relation.Scan scan) {
      return scan(scan, wanted(scan, live));
    } else if (relation instanceof HashJoin join) {
      return join(join, live);
    } else if (relation instanceof Relation.Constants constants) {
      return new SluiceValues(
          shape(List.of(), constants.outputs(), constants.rows().size(), 0), constants.rows());
    } else if (relation instanceof Relation.SharedRead read) {
      return read(read, wanted(read, live));
    } else if (relation instanceof Relation.Union union) {
      List<SluiceRel> inputs = union.branches().stream().map(this::exactly).toList();
      return new SluiceUnion(shape(inputs, union.outputs(), rows(union), 0));
    } else if (relation instanceof Relation.Recursion recursion) {
      return recursion(recursion);
    }
    Relation.WorkTable table = (Relation.WorkTable) relation;
    return new SluiceWorkTable(
        shape(List.of(), table.outputs(), rows(table), 0),
        requireNonNull(recursionNumbers.get(table.recursion())));
  }

  private SluiceRel unary(Relation.Unary relation, ImmutableBitSet live) {
    ImmutableBitSet liveBelow = live.union(relation.reads());
    double rows = rows(relation);
    if (relation instanceof Relation.Sort sort) {
      return sort(sort, liveBelow);
    } else if (relation instanceof Relation.Window window) {
      SluiceRel input = narrowed(window.input(), liveBelow);
      List<Integer> output = concat(input.shape().output(), window.calls().keySet());
      double cost = Costs.sort(rows, rows, Costs.width(output, columns));
      return new SluiceWindow(shape(List.of(input), output, rows, cost), window);
    } else if (relation instanceof Relation.Aggregate aggregate) {
      return aggregate(aggregate);
    }
    SluiceRel input = node(relation.input(), liveBelow);
    if (relation instanceof Relation.Filter filter) {
      List<Integer> output = input.shape().output();
      double cost =
          input.shape().rows() * Costs.expressions(filter.conditions())
              + Costs.copy(rows, output.size());
      return new SluiceFilter(shape(List.of(input), output, rows, cost), filter.conditions());
    } else if (relation instanceof Relation.Expand expand) {
      double cost = Costs.copy(rows, expand.outputs().size());
      return new SluiceExpand(
          shape(List.of(input), expand.outputs(), rows, cost), expand.projections());
    }
    Map<Integer, Expr> definitions = ((Relation.Compute) relation).definitions();
    return project(
        input,
        wanted(relation, live),
        column -> definitions.getOrDefault(column, columns.ref(column)));
  }

  private SluiceRel scan(Relation.Scan scan, List<Integer> output) {
    List<SluiceScan.Probe> tests = new ArrayList<>();
    for (KeyProbes.Probe probe : probes.of(scan)) {
      int keyColumn = probe.join().keys().get(probe.key()).buildColumn();
      tests.add(
          new SluiceScan.Probe(probe.column(), buildNumber(probe.join()), probe.key(), keyColumn));
    }
    double cost =
        estimator.tableRows(scan.source()) * Costs.expressions(scan.filters())
            + estimator.rows(scan) * Costs.KEY_PROBE * tests.size()
            + Costs.copy(rows(scan), output.size());
    return new SluiceScan(
        shape(List.of(), output, rows(scan), cost), scan.source(), scan.filters(), tests);
  }

  private SluiceRel join(HashJoin join, ImmutableBitSet live) {
    ImmutableBitSet liveBelow = live.union(join.reads());
    SluiceRel probe = node(join.probe(), liveBelow);
    SluiceRel built = narrowed(join.build(), liveBelow);
    List<Integer> kept = built.shape().output();
    double buildRows = built.shape().rows();
    double buildCost = Costs.build(buildRows, Costs.width(kept, columns));
    SluiceRel build =
        new SluiceBuild(
            new Shape(
                cluster, columns, buildNumber(join), List.of(built), kept, buildRows, buildCost));
    List<Integer> output = wanted(join, live);
    Costs.JoinWork work =
        new Costs.JoinWork(
            probe.shape().rows(),
            buildRows,
            join.size().pairs() * probes.shareLeft(join),
            join.conditions().stream().mapToDouble(Costs::pairCondition).sum(),
            rows(join));
    double cost = Costs.probe(join.kind(), work, output.size());
    return new SluiceJoin(shape(List.of(probe, build), output, rows(join), cost), join);
  }

  private SluiceRel aggregate(Relation.Aggregate aggregate) {
    SluiceRel input = node(aggregate.input(), aggregate.reads());
    List<Integer> keys = aggregate.keys().asList();
    double rows = Math.min(rows(aggregate), Math.max(1, input.shape().rows()));
    double cost =
        Costs.aggregate(
            input.shape().rows(), rows, Costs.width(keys, columns), aggregate.calls().size());
    List<Integer> output = concat(keys, aggregate.calls().keySet());
    return new SluiceAggregate(shape(List.of(input), output, rows, cost), keys, aggregate.calls());
  }

  private SluiceRel sort(Relation.Sort sort, ImmutableBitSet live) {
    SluiceRel input = narrowed(sort.input(), live);
    List<Integer> output = input.shape().output();
    double rows = rows(sort);
    if (sort.keys().isEmpty()) {
      return new SluiceLimit(shape(List.of(input), output, rows, 0), sort.offset(), sort.count());
    }
    double cost = Costs.sort(input.shape().rows(), rows, Costs.width(output, columns));
    return new SluiceSort(shape(List.of(input), output, rows, cost), sort);
  }

  private SluiceRel read(Relation.SharedRead read, List<Integer> output) {
    SharedRows shared = read.shared();
    SluiceRel spool = spools.get(shared);
    if (spool == null) {
      SluiceRel body = narrowed(shared.body().relation(), shared.columnsRead());
      spool = new SluiceSpool(keeping(nextNumber++, body));
      spools.put(shared, spool);
    }
    return project(spool, output, column -> columns.ref(read.bodyColumn(column)));
  }

  private SluiceRel recursion(Relation.Recursion recursion) {
    int number = nextNumber++;
    recursionNumbers.put(recursion.number(), number);
    SluiceRel seed = exactly(recursion.branches().get(0));
    SluiceRel step = root(recursion.branches().get(1), true);
    List<Integer> output = recursion.outputs();
    double rows = rows(recursion);
    double cost = Costs.build(rows, Costs.width(output, columns));
    return new SluiceRecursion(
        new Shape(cluster, columns, number, List.of(seed, step), output, rows, cost),
        recursion.distinct());
  }

  /** A node with no column to spare, for a reader that keeps all it gets. */
  private SluiceRel narrowed(Relation relation, ImmutableBitSet live) {
    SluiceRel node = node(relation, live);
    return select(node, node.shape().output().stream().filter(live::get).toList());
  }

  private SluiceRel exactly(Output output) {
    return select(node(output.relation(), output.columnSet()), output.columns());
  }

  private SluiceRel select(SluiceRel node, List<Integer> output) {
    if (node.shape().output().equals(output)) {
      return node;
    }
    if (node instanceof SluiceProject project) {
      IntUnaryOperator positions = project.positions();
      if (project.expressions().stream().allMatch(Exprs::isDeterministic)) {
        return project(
            project.input(0),
            output,
            column -> project.expressions().get(positions.applyAsInt(column)));
      }
    }
    return project(node, output, columns::ref);
  }

  private SluiceRel project(SluiceRel input, List<Integer> output, IntFunction<Expr> values) {
    List<Expr> expressions = output.stream().map(values::apply).toList();
    double rows = input.shape().rows();
    return new SluiceProject(
        shape(List.of(input), output, rows, rows * Costs.expressions(expressions)), expressions);
  }

  private Shape shape(List<SluiceRel> inputs, List<Integer> output, double rows, double cost) {
    return new Shape(cluster, columns, nextNumber++, List.copyOf(inputs), output, rows, cost);
  }

  /** The shape of a sink that only copies its input. */
  private Shape keeping(int number, SluiceRel input) {
    Shape kept = input.shape();
    double cost = Costs.copy(kept.rows(), Costs.width(kept.output(), columns));
    return new Shape(cluster, columns, number, List.of(input), kept.output(), kept.rows(), cost);
  }

  /** A scan may refer to a build before that is made. */
  private int buildNumber(HashJoin join) {
    return buildNumbers.computeIfAbsent(join, unused -> nextNumber++);
  }

  private double rows(Relation relation) {
    return Estimator.clamp(estimator.rows(relation) * probes.shareLeft(relation));
  }

  private static List<Integer> wanted(Relation relation, ImmutableBitSet live) {
    return relation.columns().intersect(live).toList();
  }

  private static List<Integer> concat(List<Integer> first, Collection<Integer> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
