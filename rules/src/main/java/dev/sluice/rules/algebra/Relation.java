package dev.sluice.rules.algebra;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.plan.SortKey;
import dev.sluice.runtime.plan.WindowCall;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * An operator, whose columns are the numbers that {@link Columns} gave out. It offers every column
 * that it could; which are carried is settled when it is implemented. Maps know it by identity.
 */
public sealed interface Relation
    permits Relation.Leaf, Relation.Unary, Relation.Stacked, Relation.Join, HashJoin {
  List<Relation> inputs();

  Relation withInputs(List<Relation> inputs);

  /** The columns on offer. */
  ImmutableBitSet columns();

  /** The columns of its inputs that the operator itself reads. */
  ImmutableBitSet reads();

  /** The same operator over rewritten inputs, or this one if none changed. */
  default Relation mapInputs(UnaryOperator<Relation> rewrite) {
    CancelPoint.check();
    List<Relation> rewritten = new ArrayList<>();
    boolean changed = false;
    for (Relation input : inputs()) {
      Relation result = rewrite.apply(input);
      changed |= result != input;
      rewritten.add(result);
    }
    return changed ? withInputs(rewritten) : this;
  }

  /** The rows that pass the conditions, which go into the input if it is a scan or a filter. */
  static Relation filter(Relation input, List<Expr> conditions) {
    if (conditions.isEmpty()) {
      return input;
    }
    if (input instanceof Scan scan) {
      return new Scan(scan.source(), concat(scan.filters(), conditions));
    }
    if (input instanceof Filter filter) {
      return new Filter(filter.input(), concat(filter.conditions(), conditions));
    }
    return new Filter(input, List.copyOf(conditions));
  }

  /** The input with more columns, if there are any. */
  static Relation compute(Relation input, Map<Integer, Expr> definitions) {
    if (definitions.isEmpty()) {
      return input;
    }
    if (input instanceof Compute below
        && !Columns.of(definitions.values())
            .intersects(ImmutableBitSet.of(below.definitions().keySet()))) {
      Map<Integer, Expr> both = new LinkedHashMap<>(below.definitions());
      both.putAll(definitions);
      return new Compute(below.input(), both);
    }
    return new Compute(input, new LinkedHashMap<>(definitions));
  }

  private static List<Expr> concat(List<Expr> first, List<Expr> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  /** An operator with no input. */
  sealed interface Leaf extends Relation {
    @Override
    default List<Relation> inputs() {
      return List.of();
    }

    @Override
    default Relation withInputs(List<Relation> inputs) {
      return this;
    }

    @Override
    default ImmutableBitSet reads() {
      return ImmutableBitSet.of();
    }
  }

  /** An operator with one input, whose columns it offers unless it says otherwise. */
  sealed interface Unary extends Relation {
    Relation input();

    Relation withInput(Relation input);

    @Override
    default List<Relation> inputs() {
      return List.of(input());
    }

    @Override
    default Relation withInputs(List<Relation> inputs) {
      return withInput(inputs.get(0));
    }

    @Override
    default ImmutableBitSet columns() {
      return input().columns();
    }
  }

  /** The rows of a table that pass the filters. */
  record Scan(Columns.Source source, List<Expr> filters) implements Leaf {
    @Override
    public ImmutableBitSet columns() {
      return ImmutableBitSet.range(source.first(), source.first() + source.table().fields().size());
    }
  }

  /** Rows of constants. */
  record Constants(List<Integer> outputs, List<List<Expr>> rows) implements Leaf {
    @Override
    public ImmutableBitSet columns() {
      return ImmutableBitSet.of(outputs);
    }
  }

  /** One use of shared rows, with an output for each position of their body. */
  record SharedRead(SharedRows shared, List<Integer> outputs) implements Leaf {
    @Override
    public ImmutableBitSet columns() {
      return ImmutableBitSet.of(outputs);
    }

    /** The column of the body that an output holds. */
    public int bodyColumn(int output) {
      return shared.body().columns().get(outputs.indexOf(output));
    }
  }

  /** The rows that an enclosing recursion found last. */
  record WorkTable(int recursion, List<Integer> outputs) implements Leaf {
    @Override
    public ImmutableBitSet columns() {
      return ImmutableBitSet.of(outputs);
    }
  }

  /** The rows for which the conditions, evaluated in order, are all TRUE. */
  record Filter(Relation input, List<Expr> conditions) implements Unary {
    @Override
    public Relation withInput(Relation input) {
      return new Filter(input, conditions);
    }

    @Override
    public ImmutableBitSet reads() {
      return Columns.of(conditions);
    }
  }

  /** Adds columns, each computed from the input's. */
  record Compute(Relation input, Map<Integer, Expr> definitions) implements Unary {
    @Override
    public Relation withInput(Relation input) {
      return compute(input, definitions);
    }

    @Override
    public ImmutableBitSet columns() {
      return input.columns().union(ImmutableBitSet.of(definitions.keySet()));
    }

    @Override
    public ImmutableBitSet reads() {
      return Columns.of(definitions.values());
    }
  }

  /** A row for each projection and input row. */
  record Expand(Relation input, List<Integer> outputs, List<List<Expr>> projections)
      implements Unary {
    @Override
    public Relation withInput(Relation input) {
      return new Expand(input, outputs, projections);
    }

    @Override
    public ImmutableBitSet columns() {
      return ImmutableBitSet.of(outputs);
    }

    @Override
    public ImmutableBitSet reads() {
      return Columns.of(projections.stream().flatMap(List::stream).toList());
    }
  }

  /** An ordering, a limit, or both. */
  record Sort(Relation input, List<SortKey> keys, @Nullable Expr offset, @Nullable Expr count)
      implements Unary {
    public boolean keepsAllRows() {
      return offset == null && count == null;
    }

    @Override
    public Relation withInput(Relation input) {
      return new Sort(input, keys, offset, count);
    }

    @Override
    public ImmutableBitSet reads() {
      return Calls.columns(keys);
    }
  }

  /** One row a group. The keys keep their numbers. */
  record Aggregate(Relation input, ImmutableBitSet keys, Map<Integer, AggregateCall> calls)
      implements Unary {
    @Override
    public Relation withInput(Relation input) {
      return new Aggregate(input, keys, calls);
    }

    @Override
    public ImmutableBitSet columns() {
      return keys.union(ImmutableBitSet.of(calls.keySet()));
    }

    @Override
    public ImmutableBitSet reads() {
      ImmutableBitSet.Builder read = keys.rebuild();
      calls.values().forEach(call -> read.addAll(Calls.columns(call)));
      return read.build();
    }
  }

  /** Adds a column for each call. */
  record Window(
      Relation input,
      ImmutableBitSet partition,
      List<SortKey> order,
      Map<Integer, WindowCall> calls)
      implements Unary {
    @Override
    public Relation withInput(Relation input) {
      return new Window(input, partition, order, calls);
    }

    @Override
    public ImmutableBitSet columns() {
      return input.columns().union(ImmutableBitSet.of(calls.keySet()));
    }

    @Override
    public ImmutableBitSet reads() {
      ImmutableBitSet.Builder read = partition.rebuild().addAll(Calls.columns(order));
      calls.values().forEach(call -> read.addAll(call.arguments()));
      return read.build();
    }
  }

  /** An operator whose outputs take the rows of several inputs, column by column. */
  sealed interface Stacked extends Relation {
    List<Output> branches();

    List<Integer> outputs();

    Relation withBranches(List<Output> branches);

    @Override
    default List<Relation> inputs() {
      return branches().stream().map(Output::relation).toList();
    }

    @Override
    default Relation withInputs(List<Relation> inputs) {
      List<Output> branches = new ArrayList<>();
      for (int i = 0; i < inputs.size(); i++) {
        branches.add(branches().get(i).with(inputs.get(i)));
      }
      return withBranches(branches);
    }

    @Override
    default ImmutableBitSet columns() {
      return ImmutableBitSet.of(outputs());
    }

    @Override
    default ImmutableBitSet reads() {
      return ImmutableBitSet.union(branches().stream().map(Output::columnSet).toList());
    }
  }

  /** The rows of all branches. */
  record Union(List<Output> branches, List<Integer> outputs) implements Stacked {
    @Override
    public Relation withBranches(List<Output> branches) {
      return new Union(branches, outputs);
    }
  }

  /** WITH RECURSIVE. The branches are the seed and the step. */
  record Recursion(List<Output> branches, List<Integer> outputs, int number, boolean distinct)
      implements Stacked {
    @Override
    public Relation withBranches(List<Output> branches) {
      return new Recursion(branches, outputs, number, distinct);
    }
  }

  /**
   * A join as it was written. Ordering replaces them all by {@link HashJoin}s.
   *
   * @param mark the column that a mark join adds, or -1
   */
  record Join(JoinRelType type, Relation left, Relation right, List<Expr> conditions, int mark)
      implements Relation {
    @Override
    public List<Relation> inputs() {
      return List.of(left, right);
    }

    @Override
    public Relation withInputs(List<Relation> inputs) {
      return new Join(type, inputs.get(0), inputs.get(1), conditions, mark);
    }

    @Override
    public ImmutableBitSet columns() {
      ImmutableBitSet kept = mark < 0 ? left.columns() : left.columns().set(mark);
      return type.projectsRight() && mark < 0 ? kept.union(right.columns()) : kept;
    }

    @Override
    public ImmutableBitSet reads() {
      return Columns.of(conditions);
    }
  }
}
