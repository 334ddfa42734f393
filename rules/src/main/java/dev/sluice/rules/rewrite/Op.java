package dev.sluice.rules.rewrite;

import dev.sluice.runtime.error.CancelPoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * An operator of the plan while it is being rewritten.
 *
 * <p>Calcite numbers columns by position, so moving a node renumbers everything around it. Here a
 * column is a {@link RexInputRef} whose index is unique in the query and never changes. Conditions
 * then move without being edited, and a correlated reference is just a column that an enclosing
 * join's left side defines.
 */
sealed interface Op {
  List<Op> inputs();

  Op withInputs(List<Op> inputs);

  /** The columns that this operator puts out. */
  ImmutableBitSet columns();

  /** The expressions that are evaluated here. Only these may refer to an enclosing query. */
  default List<RexNode> expressions() {
    return List.of();
  }

  default Op mapInputs(UnaryOperator<Op> change) {
    CancelPoint.check();
    List<Op> changed = new ArrayList<>();
    inputs().forEach(input -> changed.add(change.apply(input)));
    return withInputs(changed);
  }

  /** Whether the test holds for this operator or one below it. */
  default boolean contains(Predicate<Op> test) {
    CancelPoint.check();
    if (test.test(this)) {
      return true;
    }
    for (Op input : inputs()) {
      if (input.contains(test)) {
        return true;
      }
    }
    return false;
  }

  /** Whether an expression here or below refers to one of the columns. */
  default boolean uses(ImmutableBitSet columns) {
    return contains(op -> Columns.usedBy(op.expressions()).intersects(columns));
  }

  /** An operator without input. */
  sealed interface Leaf extends Op {
    List<RexInputRef> outputs();

    @Override
    default List<Op> inputs() {
      return List.of();
    }

    @Override
    default Op withInputs(List<Op> inputs) {
      return this;
    }

    @Override
    default ImmutableBitSet columns() {
      return Columns.usedBy(outputs());
    }
  }

  /** An operator with one input. */
  sealed interface Unary extends Op {
    Op input();

    Op withInput(Op input);

    @Override
    default List<Op> inputs() {
      return List.of(input());
    }

    @Override
    default Op withInputs(List<Op> inputs) {
      return withInput(inputs.get(0));
    }
  }

  /** A table, constant rows or a {@link WorkTable}. */
  record Scan(RelNode rel, List<RexInputRef> outputs) implements Leaf {}

  /** One of several reads of an uncorrelated relation, under column numbers of its own. */
  record Reread(Relation source, List<RexInputRef> outputs) implements Leaf {}

  /** Keeps the rows for which all conditions, tried in order, are TRUE. */
  record Filter(Op input, List<Condition> conditions) implements Unary {
    static Op of(Op input, List<Condition> conditions) {
      return conditions.isEmpty() ? input : new Filter(input, conditions);
    }

    @Override
    public Op withInput(Op input) {
      return new Filter(input, conditions);
    }

    @Override
    public ImmutableBitSet columns() {
      return input.columns();
    }

    @Override
    public List<RexNode> expressions() {
      return Condition.expressions(conditions);
    }
  }

  /** Adds columns, each computed from the input's. */
  record Compute(Op input, Map<RexInputRef, RexNode> definitions) implements Unary {
    static Op of(Op input, Map<RexInputRef, RexNode> definitions) {
      return definitions.isEmpty() ? input : new Compute(input, definitions);
    }

    @Override
    public Op withInput(Op input) {
      return new Compute(input, definitions);
    }

    @Override
    public ImmutableBitSet columns() {
      return input.columns().union(Columns.usedBy(definitions.keySet()));
    }

    @Override
    public List<RexNode> expressions() {
      return List.copyOf(definitions.values());
    }
  }

  /**
   * A join of any kind but RIGHT. It is <em>dependent</em> if its right side uses columns of its
   * left side, and so has to be evaluated anew for each left row.
   *
   * @param mark the column that a LEFT_MARK join adds: the three-valued OR, over the right rows, of
   *     the AND of the conditions
   */
  record Join(
      JoinRelType kind, Op left, Op right, List<Condition> conditions, @Nullable RexInputRef mark)
      implements Op {
    Join(JoinRelType kind, Op left, Op right, List<Condition> conditions) {
      this(kind, left, right, conditions, null);
    }

    Join with(Op left, Op right, List<Condition> conditions) {
      return new Join(kind, left, right, conditions, mark);
    }

    boolean isDependent() {
      return right.uses(left.columns());
    }

    /** Whether the right side's columns are put out too. */
    boolean keepsRight() {
      return kind == JoinRelType.INNER || kind == JoinRelType.LEFT || kind == JoinRelType.FULL;
    }

    @Override
    public List<Op> inputs() {
      return List.of(left, right);
    }

    @Override
    public Op withInputs(List<Op> inputs) {
      return with(inputs.get(0), inputs.get(1), conditions);
    }

    @Override
    public ImmutableBitSet columns() {
      if (mark != null) {
        return left.columns().set(mark.getIndex());
      }
      return keepsRight() ? left.columns().union(right.columns()) : left.columns();
    }

    @Override
    public List<RexNode> expressions() {
      return Condition.expressions(conditions);
    }
  }

  /** One row a group, or with no keys exactly one row. A key keeps its column. */
  record Aggregate(Op input, List<RexInputRef> keys, Map<RexInputRef, Call> calls)
      implements Unary {
    @Override
    public Op withInput(Op input) {
      return new Aggregate(input, keys, calls);
    }

    @Override
    public ImmutableBitSet columns() {
      return Columns.usedBy(keys).union(Columns.usedBy(calls.keySet()));
    }
  }

  /** Adds a column for each call. */
  record Window(Op input, Over over, Map<RexInputRef, Call> calls) implements Unary {
    @Override
    public Op withInput(Op input) {
      return new Window(input, over, calls);
    }

    @Override
    public ImmutableBitSet columns() {
      return input.columns().union(Columns.usedBy(calls.keySet()));
    }
  }

  /** ORDER BY, OFFSET and LIMIT. The keys' field indexes are columns. */
  record Sort(
      Op input, List<RelFieldCollation> keys, @Nullable RexNode offset, @Nullable RexNode fetch)
      implements Unary {
    boolean dropsRows() {
      return offset != null || fetch != null;
    }

    @Override
    public Op withInput(Op input) {
      return new Sort(input, keys, offset, fetch);
    }

    @Override
    public ImmutableBitSet columns() {
      return input.columns();
    }
  }

  /** Repeats each row once for each of {@code rows}, which gives the added columns their values. */
  record Expand(Op input, List<RexInputRef> added, List<List<RexNode>> rows) implements Unary {
    @Override
    public Op withInput(Op input) {
      return new Expand(input, added, rows);
    }

    @Override
    public ImmutableBitSet columns() {
      return input.columns().union(Columns.usedBy(added));
    }
  }

  /** UNION ALL. */
  record Union(List<Relation> branches, List<RexInputRef> outputs) implements Op {
    @Override
    public List<Op> inputs() {
      return branches.stream().map(Relation::op).toList();
    }

    @Override
    public Op withInputs(List<Op> inputs) {
      return new Union(
          IntStream.range(0, inputs.size())
              .mapToObj(i -> branches.get(i).withOp(inputs.get(i)))
              .toList(),
          outputs);
    }

    @Override
    public ImmutableBitSet columns() {
      return Columns.usedBy(outputs);
    }
  }

  /** WITH RECURSIVE; see {@link Recursion}. */
  record Repeat(Relation seed, Relation step, List<RexInputRef> outputs, int id, boolean distinct)
      implements Op {
    @Override
    public List<Op> inputs() {
      return List.of(seed.op(), step.op());
    }

    @Override
    public Op withInputs(List<Op> inputs) {
      return new Repeat(
          seed.withOp(inputs.get(0)), step.withOp(inputs.get(1)), outputs, id, distinct);
    }

    @Override
    public ImmutableBitSet columns() {
      return Columns.usedBy(outputs);
    }
  }
}
