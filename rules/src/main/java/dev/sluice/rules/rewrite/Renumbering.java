package dev.sluice.rules.rewrite;

import static dev.sluice.rules.algebra.Sequences.transform;
import static dev.sluice.rules.algebra.Sequences.zip;
import static java.util.Objects.requireNonNull;

import dev.sluice.rules.algebra.CallColumns;
import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.Definitions;
import dev.sluice.rules.algebra.Output;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.rules.algebra.SharedRows;
import dev.sluice.rules.algebra.Statement;
import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Simplifier;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.plan.WindowCall;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * The last of the rewrites. They may reuse a column's number, and leave columns that only copy
 * others; this copies the query so that each value has one number and each number one origin, as
 * the estimates need. On the way, neighbours merge: filters go into scans, limits into sorts and
 * windows into windows. Shared rows that are read once, or are no more than a table, are put in
 * place.
 */
public final class Renumbering {
  /** Each recursion's step computes the shared rows that it reads anew, and recursions can nest. */
  private static final int MOST_REPEATED_BODIES = 10_000;

  private final Columns before;
  private final Columns after = new Columns();
  private final Map<SharedRows, Integer> reads = new HashMap<>();
  private final Set<SharedRows> copied = new HashSet<>();
  private int repeatedBodies;

  /** The step of a recursion is a plan of its own, so it shares nothing with what is outside. */
  private Map<SharedRows, SharedRows> sharedInScope = new HashMap<>();

  private Renumbering(Columns before) {
    this.before = before;
  }

  public static Statement apply(Statement statement) {
    Renumbering renumbering = new Renumbering(statement.columns());
    renumbering.countReads(statement.result().relation());
    return new Statement(renumbering.new Copy().of(statement.result()), renumbering.after);
  }

  private void countReads(Relation relation) {
    CancelPoint.check();
    if (relation instanceof Relation.SharedRead read
        && (reads.merge(read.shared(), 1, Integer::sum) == 1 || isCheap(read.shared()))) {
      countReads(read.shared().body().relation());
    }
    relation.inputs().forEach(this::countReads);
  }

  /** Whether reading its source again is about all that computing it again takes. */
  private static boolean isCheap(SharedRows rows) {
    Relation body = rows.body().relation();
    if (body instanceof Relation.Compute compute) {
      return compute.input() instanceof Relation.Leaf
          && !(compute.input() instanceof Relation.SharedRead)
          && compute.expressions().stream()
              .allMatch(e -> Exprs.isDeterministic(e) && Definitions.isSmall(e));
    }
    return body instanceof Relation.Leaf;
  }

  /** Copies one tree: the result, or the body of shared rows. */
  private final class Copy implements Relation.LogicalVisitor<Relation> {
    private final Map<Integer, Integer> numbers = new HashMap<>();

    Output of(Output output) {
      Relation relation = of(output.relation());
      return new Output(relation, CallColumns.remapColumns(output.columns(), this::number));
    }

    private Relation of(Relation relation) {
      CancelPoint.check();
      return relation.accept(this);
    }

    @Override
    public Relation visit(Relation.Scan scan) {
      Relation copy = new Relation.Scan(after.read(scan.source().table()), List.of());
      numbers.putAll(zip(scan.columns().toList(), copy.columns().toList()));
      return Relation.filter(copy, conditions(scan.filters()));
    }

    @Override
    public Relation visit(Relation.Constants constants) {
      return new Relation.Constants(define(constants.outputs()), constants.rows());
    }

    @Override
    public Relation visit(Relation.SharedRead read) {
      SharedRows rows = read.shared();
      if (reads.getOrDefault(rows, 1) == 1 || isCheap(rows)) {
        Output body = new Copy().of(rows.body());
        numbers.putAll(zip(read.outputs(), body.columns()));
        return body.relation();
      }
      SharedRows copy = sharedInScope.get(rows);
      if (copy == null) {
        if (!copied.add(rows) && ++repeatedBodies > MOST_REPEATED_BODIES) {
          throw new SluiceException(
              ErrorCode.LIMIT_EXCEEDED,
              "The statement has too many recursive queries that read each other");
        }
        copy = new SharedRows(new Copy().of(rows.body()));
        sharedInScope.put(rows, copy);
      }
      return new Relation.SharedRead(copy, define(read.outputs()));
    }

    @Override
    public Relation visit(Relation.WorkTable table) {
      return new Relation.WorkTable(table.recursion(), define(table.outputs()));
    }

    @Override
    public Relation visit(Relation.Filter filter) {
      Relation input = of(filter.input());
      return Relation.filter(input, conditions(filter.conditions()));
    }

    @Override
    public Relation visit(Relation.Compute compute) {
      Relation input = of(compute.input());
      Definitions computed = new Definitions(after);
      compute
          .definitions()
          .forEach(
              (column, value) ->
                  numbers.put(column, computed.columnFor(expr(value), before.ownName(column))));
      return computed.over(input);
    }

    @Override
    public Relation visit(Relation.Expand expand) {
      Relation input = of(expand.input());
      List<List<Expr>> rows = transform(expand.rows(), row -> transform(row, this::expr));
      return new Relation.Expand(input, define(expand.added()), rows);
    }

    @Override
    public Relation visit(Relation.Sort sort) {
      Relation input = of(sort.input());
      return sort.keys().isEmpty()
          ? limit(input, sort)
          : new Relation.Sort(
              input, CallColumns.remap(sort.keys(), this::number), sort.offset(), sort.count());
    }

    /** A limit goes below computed columns, and into a sort, which makes that a top-N. */
    private Relation limit(Relation input, Relation.Sort limit) {
      if (limit.keepsAllRows()) {
        return input;
      }
      if (input instanceof Relation.Compute compute) {
        return compute.withInput(limit(compute.input(), limit));
      }
      if (input instanceof Relation.Sort sort && sort.keepsAllRows()) {
        return new Relation.Sort(sort.input(), sort.keys(), limit.offset(), limit.count());
      }
      return limit.withInput(input);
    }

    @Override
    public Relation visit(Relation.Aggregate aggregate) {
      Relation input = of(aggregate.input());
      Map<Integer, AggregateCall> calls = new LinkedHashMap<>();
      aggregate
          .calls()
          .forEach(
              (column, call) -> calls.put(define(column), CallColumns.remap(call, this::number)));
      return new Relation.Aggregate(input, numbers(aggregate.keys()), calls);
    }

    @Override
    public Relation visit(Relation.Window window) {
      Relation input = of(window.input());
      Map<Integer, WindowCall> calls = new LinkedHashMap<>();
      window
          .calls()
          .forEach(
              (column, call) -> calls.put(define(column), CallColumns.remap(call, this::number)));
      return merged(
          new Relation.Window(
              input,
              numbers(window.partition()),
              CallColumns.remap(window.order(), this::number),
              calls));
    }

    /** Windows that differ only in their frames need one sort, unless one reads the other. */
    private Relation merged(Relation.Window window) {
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

    @Override
    public Relation visit(Relation.Union union) {
      List<Output> branches = transform(union.branches(), branch -> of(branch));
      return new Relation.Union(branches, define(union.outputs()));
    }

    @Override
    public Relation visit(Relation.Recursion recursion) {
      Output seed = of(recursion.branches().get(0));
      Map<SharedRows, SharedRows> outside = sharedInScope;
      sharedInScope = new HashMap<>();
      Output step = of(recursion.branches().get(1));
      sharedInScope = outside;
      return new Relation.Recursion(
          List.of(seed, step),
          define(recursion.outputs()),
          recursion.number(),
          recursion.distinct());
    }

    @Override
    public Relation visit(Relation.Join join) {
      Relation left = of(join.left());
      Relation right = of(join.right());
      int mark = join.mark() < 0 ? -1 : define(join.mark());
      return new Relation.Join(join.type(), left, right, conditions(join.conditions()), mark);
    }

    private int define(int column) {
      int number = after.add(before.ownName(column), before.type(column));
      numbers.put(column, number);
      return number;
    }

    private List<Integer> define(List<Integer> columns) {
      return CallColumns.remapColumns(columns, this::define);
    }

    private int number(int column) {
      return requireNonNull(numbers.get(column), () -> "No input has the column " + column);
    }

    private ImmutableBitSet numbers(ImmutableBitSet columns) {
      return ImmutableBitSet.of(CallColumns.remapColumns(columns.toList(), this::number));
    }

    private Expr expr(Expr expr) {
      return Exprs.remap(expr, this::number);
    }

    /** Conditions that came from different places may combine, as into one list of values. */
    private List<Expr> conditions(List<Expr> conditions) {
      return Exprs.conjuncts(
          Simplifier.simplifyNode(new Expr.And(transform(conditions, this::expr))));
    }
  }
}
