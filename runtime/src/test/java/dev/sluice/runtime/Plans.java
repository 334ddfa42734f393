package dev.sluice.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.runtime.cache.ColumnCache;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.QueryPlan;
import dev.sluice.runtime.plan.Segments;
import dev.sluice.runtime.schedule.OperatorFactory;
import dev.sluice.runtime.schedule.QueryOptions;
import dev.sluice.runtime.schedule.policy.Policy;
import dev.sluice.runtime.stream.ResultQueue;
import dev.sluice.runtime.table.MemoryTable;
import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** Builds plans by hand and runs them, for tests below the planner. */
public final class Plans {
  private static final AtomicInteger IDS = new AtomicInteger();

  private Plans() {}

  /** An id that no other node has. */
  public static int id() {
    return IDS.incrementAndGet();
  }

  public static PlanNode.Scan scan(Table table) {
    List<Integer> all = IntStream.range(0, table.fields().size()).boxed().toList();
    return new PlanNode.Scan(id(), table, all, List.of(), List.of());
  }

  /** A table whose columns have the given types and are named c0, c1 and so on. */
  public static Table table(Reservation memory, List<Type> types, List<Object[]> rows) {
    List<Field> fields =
        IntStream.range(0, types.size()).mapToObj(c -> new Field("c" + c, types.get(c))).toList();
    return MemoryTable.of("t", fields, memory, rows);
  }

  /** The query that returns the rows of a node, with every worker at home everywhere. */
  public static QueryPlan query(PlanNode node, int workers) {
    return segments(new PlanNode.Result(id(), node), workers);
  }

  public static QueryPlan segments(PlanNode.Sink root, int workers) {
    return new QueryPlan(Segments.of(root, workers), Map.of());
  }

  public static OperatorFactory operators(QueryPlan plan, ColumnCache cache, ResultQueue results) {
    return new PlanOperators(plan, cache, results, Exchanges.NONE);
  }

  /** Runs a node under progressive sharing. */
  public static List<List<Object>> rows(Engine engine, PlanNode node, int batchRows) {
    return rows(engine, node, QueryOptions.of(Policy.PROGRESSIVE, batchRows));
  }

  /** Runs a node, and checks that the query leaves no memory behind. */
  public static List<List<Object>> rows(Engine engine, PlanNode node, QueryOptions options) {
    long before = engine.memory().reservedBytes();
    List<List<Object>> rows = new ArrayList<>();
    try (Query query = engine.start(query(node, engine.threads()), options)) {
      for (Batch batch = query.next(); batch != null; batch = query.next()) {
        assertThat(batch.rows()).isBetween(1, options.batchRows());
        rows.addAll(rows(batch));
      }
    } finally {
      assertThat(engine.memory().reservedBytes()).as("memory held").isEqualTo(before);
    }
    return rows;
  }

  public static List<List<Object>> rows(Batch batch) {
    List<List<Object>> rows = new ArrayList<>();
    for (int row = 0; row < batch.rows(); row++) {
      List<Object> values = new ArrayList<>();
      for (int c = 0; c < batch.width(); c++) {
        values.add(Values.get(batch.column(c), row));
      }
      rows.add(values);
    }
    return rows;
  }
}
