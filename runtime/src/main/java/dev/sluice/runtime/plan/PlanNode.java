package dev.sluice.runtime.plan;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An operator of a plan. Its id is unique in the query; columns are numbered from 0. */
public sealed interface PlanNode {
  int id();

  /** The types of the output columns. */
  List<Type> types();

  List<PlanNode> inputs();

  /** A node with one input, whose columns it keeps unless it says otherwise. */
  sealed interface Unary extends PlanNode {
    PlanNode input();

    @Override
    default List<PlanNode> inputs() {
      return List.of(input());
    }

    @Override
    default List<Type> types() {
      return input().types();
    }
  }

  /** A node with no input. */
  sealed interface Leaf extends PlanNode {
    @Override
    default List<PlanNode> inputs() {
      return List.of();
    }
  }

  /** A node that ends a segment: it takes all its input before anything reads it. */
  sealed interface Sink extends Unary {}

  /**
   * Reads a table. All column numbers here are the table's.
   *
   * @param filters conditions that must all be TRUE; one that can fail sees only the rows that
   *     passed those before it
   */
  record Scan(
      int id,
      Table table,
      List<Integer> columns,
      List<Expr> filters,
      List<RuntimeFilterRef> runtimeFilters)
      implements Leaf {
    @Override
    public List<Type> types() {
      return columns.stream().map(c -> table.fields().get(c).type()).toList();
    }
  }

  /**
   * Permission for a scan to drop rows whose {@code column} is NULL or equals no value of a build's
   * key. The scan's segment must come after the build's.
   *
   * @param key a position in the build's keys, whose NULLs are {@link JoinKey.Nulls#DISTINCT}
   */
  record RuntimeFilterRef(int column, int buildId, int key) {}

  /** Rows of expressions without columns. */
  record Constants(int id, List<Type> types, List<List<Expr>> rows) implements Leaf {}

  /** Keeps the rows where the condition is TRUE. */
  record Filter(int id, PlanNode input, Expr condition) implements Unary {}

  /** Computes one row from each row. */
  record Project(int id, PlanNode input, List<Expr> expressions) implements Unary {
    @Override
    public List<Type> types() {
      return expressions.stream().map(Expr::type).toList();
    }
  }

  /** Computes several rows of the same types from each row, as grouping sets need. */
  record Expand(int id, PlanNode input, List<List<Expr>> projections) implements Unary {
    @Override
    public List<Type> types() {
      return projections.get(0).stream().map(Expr::type).toList();
    }
  }

  /** Skips {@code offset} rows and keeps {@code count}: BIGINT expressions without columns. */
  record Limit(int id, PlanNode input, @Nullable Expr offset, @Nullable Expr count)
      implements Unary {}

  /** The rows of all inputs, which have the same types. */
  record Union(int id, List<PlanNode> inputs) implements PlanNode {
    @Override
    public List<Type> types() {
      return inputs.get(0).types();
    }
  }

  /** The build side of exactly one {@link Join}. */
  record Build(int id, PlanNode input) implements Sink {}

  /**
   * A hash join, or with no keys a nested-loop join. Columns are numbered across the probe's, then
   * the build's, then the mark.
   *
   * @param condition what a pair with equal keys must also satisfy
   * @param output the columns to put out; a semi, anti or mark join has those of one side only
   */
  record Join(
      int id,
      JoinKind kind,
      PlanNode probe,
      Build build,
      List<JoinKey> keys,
      @Nullable Expr condition,
      List<Integer> output,
      List<Type> types)
      implements PlanNode {
    /** Works the types out once, so that asking for them does not walk a long chain of joins. */
    public Join(
        int id,
        JoinKind kind,
        PlanNode probe,
        Build build,
        List<JoinKey> keys,
        @Nullable Expr condition,
        List<Integer> output) {
      this(id, kind, probe, build, keys, condition, output, pick(probe, build, output));
    }

    private static List<Type> pick(PlanNode probe, Build build, List<Integer> output) {
      List<Type> all = new ArrayList<>(probe.types());
      all.addAll(build.types());
      all.add(Type.BOOLEAN);
      return output.stream().map(all::get).toList();
    }

    @Override
    public List<PlanNode> inputs() {
      return List.of(probe, build);
    }
  }

  /** One row a group: the keys, then the calls. With no keys there is always one row. */
  record Aggregate(int id, PlanNode input, List<Integer> keys, List<AggregateCall> calls)
      implements Sink {
    @Override
    public List<Type> types() {
      return Stream.concat(
              keys.stream().map(input.types()::get), calls.stream().map(AggregateCall::type))
          .toList();
    }
  }

  /**
   * Orders the rows. The order survives filters, projections and limits, up to the result.
   *
   * @param offset as in {@link Limit}
   * @param count as in {@link Limit}; with one, this is a top-N
   */
  record Sort(
      int id, PlanNode input, List<SortKey> keys, @Nullable Expr offset, @Nullable Expr count)
      implements Sink {}

  /** Adds a column for each call. The output has no order. */
  record Window(
      int id, PlanNode input, List<Integer> partition, List<SortKey> order, List<WindowCall> calls)
      implements Sink {
    @Override
    public List<Type> types() {
      return Stream.concat(input.types().stream(), calls.stream().map(WindowCall::type)).toList();
    }
  }

  /** Keeps its input, so that it is computed once however many nodes have it as theirs. */
  record Spool(int id, PlanNode input) implements Sink {}

  /**
   * WITH RECURSIVE: the rows of {@code input}, and those of running {@code step} on the rows found
   * last until it finds none.
   *
   * @param step a plan of its own, whose root is a {@link Spool} and which reads a {@link
   *     WorkTable}
   * @param distinct whether rows that were found before are dropped
   */
  record Recursion(int id, PlanNode input, QueryPlan step, boolean distinct) implements Sink {}

  /** The rows that an enclosing {@link Recursion} found last. */
  record WorkTable(int id, int recursionId, List<Type> types) implements Leaf {}

  /**
   * Where rows leave or enter a stage of a distributed plan. Whoever starts the plan supplies the
   * operator. Where they enter, the input has no rows: the operator puts out its own after it.
   */
  sealed interface Exchange extends Unary {
    /** The stages that it reads. */
    List<Integer> stagesRead();
  }

  /**
   * Keeps a stage's rows on the machine that made them, until others fetch them.
   *
   * @param keys the columns by which they are divided into buckets; with none there is one bucket
   */
  record Send(int id, PlanNode input, int stage, List<Integer> keys) implements Exchange {
    @Override
    public List<Integer> stagesRead() {
      return List.of();
    }
  }

  /** Takes in the rows of an earlier stage. */
  record Receive(int id, PlanNode input, List<Type> types, int stage, Delivery delivery)
      implements Exchange {
    @Override
    public List<Integer> stagesRead() {
      return List.of(stage);
    }
  }

  /** Which of a stage's rows a machine takes. */
  enum Delivery {
    /** Those that it made itself. */
    OWN,
    /** All: a broadcast, or on the coordinator a gather. */
    ALL,
    /** The buckets that it owns. */
    BUCKETS
  }

  /**
   * Joins the buckets of two earlier stages, as the coordinator hands them out.
   *
   * @param join its inputs have no rows, and only give the types
   */
  record PartitionedJoin(int id, PlanNode input, int probeStage, int buildStage, Join join)
      implements Exchange {
    @Override
    public List<Type> types() {
      return join.types();
    }

    @Override
    public List<Integer> stagesRead() {
      return List.of(probeStage, buildStage);
    }
  }

  /** Hands rows to the client. The root of every query. */
  record Result(int id, PlanNode input) implements Sink {}
}
