package dev.sluice.rules.algebra;

import static dev.sluice.rules.algebra.Sequences.concat;
import static dev.sluice.rules.algebra.Sequences.transform;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.plan.SortKey;
import dev.sluice.runtime.plan.WindowCall;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * An operator, whose columns are the numbers that {@link Columns} gave out. It offers every column
 * that it could; which are carried is settled when it is implemented. Maps know it by identity.
 *
 * <p>A correlated reference is just a column that the left side of an enclosing join offers.
 * Operators that offer their input's columns keep the set, so that a long chain is not walked.
 */
public sealed interface Relation
    permits Relation.Leaf, Relation.Unary, Relation.Stacked, Relation.Join, HashJoin {
  List<Relation> inputs();

  Relation withInputs(List<Relation> inputs);

  /** The columns on offer. */
  ImmutableBitSet columns();

  /** The columns that the operator itself reads. */
  ImmutableBitSet reads();

  /** What is evaluated for each row. Only these can fail, or refer to an enclosing query. */
  default Collection<Expr> expressions() {
    return List.of();
  }

  /** The same operator with each of its {@link #expressions} rewritten. */
  default Relation mapExpressions(UnaryOperator<Expr> rewrite) {
    return this;
  }

  <R> R accept(Visitor<R> visitor);

  /** Work that differs by operator. It has no default, so none can be overlooked. */
  interface Visitor<R> {
    R visit(Scan scan);

    R visit(Constants constants);

    R visit(SharedRead read);

    R visit(WorkTable table);

    R visit(Filter filter);

    R visit(Compute compute);

    R visit(Expand expand);

    R visit(Sort sort);

    R visit(Aggregate aggregate);

    R visit(Window window);

    R visit(Union union);

    R visit(Recursion recursion);

    R visit(Join join);

    R visit(HashJoin join);
  }

  /** A visitor for the passes that come before joins are ordered. */
  interface LogicalVisitor<R> extends Visitor<R> {
    @Override
    default R visit(HashJoin join) {
      throw new IllegalStateException("The joins are ordered already");
    }
  }

  /** A visitor for the passes that come after joins are ordered. */
  interface OrderedVisitor<R> extends Visitor<R> {
    @Override
    default R visit(Join join) {
      throw new IllegalStateException("The joins are not ordered yet");
    }
  }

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

  /** Whether the test holds for this operator or one below it, shared rows aside. */
  default boolean contains(Predicate<Relation> test) {
    CancelPoint.check();
    if (test.test(this)) {
      return true;
    }
    for (Relation input : inputs()) {
      if (input.contains(test)) {
        return true;
      }
    }
    return false;
  }

  /**
   * The rows that pass the conditions, which go into the input if it is a scan or a filter. They
   * must not refer to an enclosing query.
   */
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

  /** Whether it is an aggregate without keys, and so has exactly one row. */
  static boolean isTotal(Relation relation) {
    return relation instanceof Aggregate aggregate && aggregate.keys().isEmpty();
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

  /** An operator with one input. */
  sealed interface Unary extends Relation {
    Relation input();

    Relation withInput(Relation input);

    /** The columns by which filtering before the operator has the same effect as after it. */
    default ImmutableBitSet passingColumns() {
      return worksRowByRow() ? input().columns() : ImmutableBitSet.of();
    }

    /** Whether what comes of a row does not depend on the other rows. */
    boolean worksRowByRow();

    @Override
    default List<Relation> inputs() {
      return List.of(input());
    }

    @Override
    default Relation withInputs(List<Relation> inputs) {
      return withInput(inputs.get(0));
    }
  }

  /** The rows of a table that pass the filters. It has none until the rewrites are done. */
  record Scan(Columns.Source source, List<Expr> filters) implements Leaf {
    @Override
    public ImmutableBitSet columns() {
      return ImmutableBitSet.range(source.first(), source.first() + source.table().fields().size());
    }

    @Override
    public Collection<Expr> expressions() {
      return filters;
    }

    @Override
    public Relation mapExpressions(UnaryOperator<Expr> rewrite) {
      return new Scan(source, transform(filters, rewrite));
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** Rows of constants. */
  record Constants(List<Integer> outputs, List<List<Expr>> rows) implements Leaf {
    @Override
    public ImmutableBitSet columns() {
      return ImmutableBitSet.of(outputs);
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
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

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** The rows that an enclosing recursion found last. */
  record WorkTable(int recursion, List<Integer> outputs) implements Leaf {
    @Override
    public ImmutableBitSet columns() {
      return ImmutableBitSet.of(outputs);
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** The rows for which the conditions, evaluated in order, are all TRUE. */
  record Filter(Relation input, List<Expr> conditions, ImmutableBitSet columns) implements Unary {
    public Filter(Relation input, List<Expr> conditions) {
      this(input, conditions, input.columns());
    }

    /** A filter of its own, if there are any conditions. */
    public static Relation of(Relation input, List<Expr> conditions) {
      return conditions.isEmpty() ? input : new Filter(input, List.copyOf(conditions));
    }

    @Override
    public Relation withInput(Relation input) {
      return new Filter(input, conditions);
    }

    @Override
    public boolean worksRowByRow() {
      return true;
    }

    @Override
    public ImmutableBitSet reads() {
      return Columns.of(conditions);
    }

    @Override
    public Collection<Expr> expressions() {
      return conditions;
    }

    @Override
    public Relation mapExpressions(UnaryOperator<Expr> rewrite) {
      return new Filter(input, transform(conditions, rewrite));
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** Adds columns, each computed from the input's. */
  record Compute(Relation input, Map<Integer, Expr> definitions, ImmutableBitSet columns)
      implements Unary {
    public Compute(Relation input, Map<Integer, Expr> definitions) {
      this(input, definitions, input.columns().union(ImmutableBitSet.of(definitions.keySet())));
    }

    @Override
    public Relation withInput(Relation input) {
      return compute(input, definitions);
    }

    @Override
    public boolean worksRowByRow() {
      return true;
    }

    @Override
    public ImmutableBitSet reads() {
      return Columns.of(definitions.values());
    }

    @Override
    public Collection<Expr> expressions() {
      return definitions.values();
    }

    @Override
    public Relation mapExpressions(UnaryOperator<Expr> rewrite) {
      Map<Integer, Expr> rewritten = new LinkedHashMap<>(definitions);
      rewritten.replaceAll((column, value) -> rewrite.apply(value));
      return new Compute(input, rewritten);
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /**
   * Repeats each row once for each of {@code rows}, which gives the added columns their values:
   * constants, and columns of the input.
   */
  record Expand(Relation input, List<Integer> added, List<List<Expr>> rows) implements Unary {
    /** The input's columns that are {@code live}, then the added ones. */
    public List<Integer> outputs(ImmutableBitSet live) {
      return concat(input.columns().intersect(live).toList(), added);
    }

    /** For each repetition, the values of the {@link #outputs}. */
    public List<List<Expr>> projections(ImmutableBitSet live, Columns all) {
      List<Expr> passed = all.refs(input.columns().intersect(live).toList());
      return transform(rows, row -> concat(passed, row));
    }

    @Override
    public Relation withInput(Relation input) {
      return new Expand(input, added, rows);
    }

    @Override
    public ImmutableBitSet columns() {
      return input.columns().union(ImmutableBitSet.of(added));
    }

    @Override
    public boolean worksRowByRow() {
      return true;
    }

    @Override
    public ImmutableBitSet reads() {
      return Columns.of(rows.stream().flatMap(List::stream).toList());
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** An ordering, a limit, or both. The offset and the count read no column. */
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
    public ImmutableBitSet columns() {
      return input.columns();
    }

    @Override
    public boolean worksRowByRow() {
      return keepsAllRows();
    }

    @Override
    public ImmutableBitSet reads() {
      return CallColumns.columns(keys);
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** One row a group, or without keys exactly one row. The keys keep their numbers. */
  record Aggregate(Relation input, ImmutableBitSet keys, Map<Integer, AggregateCall> calls)
      implements Unary {
    /** Aggregates all the rows into one. */
    public static Aggregate total(Relation input, Map<Integer, AggregateCall> calls) {
      return new Aggregate(input, ImmutableBitSet.of(), calls);
    }

    @Override
    public Relation withInput(Relation input) {
      return new Aggregate(input, keys, calls);
    }

    @Override
    public ImmutableBitSet columns() {
      return keys.union(ImmutableBitSet.of(calls.keySet()));
    }

    @Override
    public boolean worksRowByRow() {
      return false;
    }

    @Override
    public ImmutableBitSet passingColumns() {
      return keys;
    }

    @Override
    public ImmutableBitSet reads() {
      ImmutableBitSet.Builder read = keys.rebuild();
      calls.values().forEach(call -> read.addAll(CallColumns.columns(call)));
      return read.build();
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** Adds a column for each call. */
  record Window(
      Relation input,
      ImmutableBitSet partition,
      List<SortKey> order,
      Map<Integer, WindowCall> calls,
      ImmutableBitSet columns)
      implements Unary {
    public Window(
        Relation input,
        ImmutableBitSet partition,
        List<SortKey> order,
        Map<Integer, WindowCall> calls) {
      this(
          input,
          partition,
          order,
          calls,
          input.columns().union(ImmutableBitSet.of(calls.keySet())));
    }

    @Override
    public Relation withInput(Relation input) {
      return new Window(input, partition, order, calls);
    }

    @Override
    public boolean worksRowByRow() {
      return false;
    }

    @Override
    public ImmutableBitSet passingColumns() {
      return partition;
    }

    @Override
    public ImmutableBitSet reads() {
      ImmutableBitSet.Builder read = partition.rebuild().addAll(CallColumns.columns(order));
      calls.values().forEach(call -> read.addAll(call.arguments()));
      return read.build();
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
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
      ImmutableBitSet.Builder read = ImmutableBitSet.builder();
      branches().forEach(branch -> read.addAll(branch.columns()));
      return read.build();
    }
  }

  /** The rows of all branches. */
  record Union(List<Output> branches, List<Integer> outputs) implements Stacked {
    @Override
    public Relation withBranches(List<Output> branches) {
      return new Union(branches, outputs);
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** WITH RECURSIVE. The branches are the seed and the step. */
  record Recursion(List<Output> branches, List<Integer> outputs, int number, boolean distinct)
      implements Stacked {
    @Override
    public Relation withBranches(List<Output> branches) {
      return new Recursion(branches, outputs, number, distinct);
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /**
   * A join of any type but RIGHT, as it was written. Ordering replaces them all by {@link
   * HashJoin}s. It is <em>dependent</em> if its right side reads columns of its left side, and so
   * has to be evaluated anew for each left row.
   *
   * @param mark the column that a mark join adds, or -1: the three-valued OR, over the right rows,
   *     of the AND of the conditions
   */
  record Join(
      JoinRelType type,
      Relation left,
      Relation right,
      List<Expr> conditions,
      int mark,
      ImmutableBitSet columns)
      implements Relation {
    public Join(JoinRelType type, Relation left, Relation right, List<Expr> conditions, int mark) {
      this(
          type,
          left,
          right,
          conditions,
          mark,
          mark >= 0
              ? left.columns().set(mark)
              : type.projectsRight() ? left.columns().union(right.columns()) : left.columns());
    }

    public Join(JoinRelType type, Relation left, Relation right, List<Expr> conditions) {
      this(type, left, right, conditions, -1);
    }

    public Join with(Relation left, Relation right, List<Expr> conditions) {
      return new Join(type, left, right, conditions, mark);
    }

    @Override
    public List<Relation> inputs() {
      return List.of(left, right);
    }

    @Override
    public Relation withInputs(List<Relation> inputs) {
      return with(inputs.get(0), inputs.get(1), conditions);
    }

    @Override
    public ImmutableBitSet reads() {
      return Columns.of(conditions);
    }

    @Override
    public Collection<Expr> expressions() {
      return conditions;
    }

    @Override
    public Join mapExpressions(UnaryOperator<Expr> rewrite) {
      return with(left, right, transform(conditions, rewrite));
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }
}
