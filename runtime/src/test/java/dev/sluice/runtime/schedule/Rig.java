package dev.sluice.runtime.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.runtime.Plans;
import dev.sluice.runtime.cache.ColumnCache;
import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.plan.JoinKey;
import dev.sluice.runtime.plan.JoinKind;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.QueryPlan;
import dev.sluice.runtime.profile.Profile;
import dev.sluice.runtime.schedule.policy.Policy;
import dev.sluice.runtime.simulate.CostModel;
import dev.sluice.runtime.simulate.Simulator;
import dev.sluice.runtime.stream.ResultQueue;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A pipeline of real joins on simulated workers, whose steps cost a seeded number of ticks. Each
 * seed is thus another interleaving, and the same one every time.
 */
final class Rig implements AutoCloseable {
  final MemoryPool memory = new MemoryPool(256 << 20);
  final List<List<Object>> rows = new ArrayList<>();
  final Simulator simulator;
  private final MemoryPool tablePool = new MemoryPool(64 << 20);
  private final Reservation tables = tablePool.reserve("tables");
  private final ColumnCache cache = new ColumnCache(tablePool);
  private final int workers;
  int steps;

  Rig(int workers, int queueCapacity, long seed) {
    this(workers, queueCapacity, seed, 5000);
  }

  /**
   * One step in ten stalls for up to {@code longestStall} ticks, as if its thread lost the core.
   */
  Rig(int workers, int queueCapacity, long seed, int longestStall) {
    this.workers = workers;
    Random random = new Random(seed);
    CostModel ticks =
        new CostModel() {
          @Override
          public long time(Runnable step) {
            step.run();
            return 1000
                + (random.nextInt(10) == 0 ? random.nextInt(longestStall) : random.nextInt(500));
          }

          @Override
          public long sharedOperationNanos() {
            return 10;
          }
        };
    simulator = new Simulator(workers, queueCapacity, ticks);
  }

  /** Rows of (id, key), where the key is the id modulo {@code keys}. */
  PlanNode table(int count, int keys) {
    List<Object[]> data =
        IntStream.range(0, count).mapToObj(i -> new Object[] {i, i % keys}).toList();
    PlanNode scan = Plans.scan(Plans.table(tables, List.of(Type.INTEGER, Type.INTEGER), data));
    // Read it once, so that it is cached and comes in small triggers.
    QueryPlan plan = Plans.query(scan, 1);
    Simulator reader = new Simulator(1, 1, CostModel.measured(0));
    try (ResultQueue results = new ResultQueue(tablePool.reserve("Result"), reader::wakeAll)) {
      QueryOptions options = QueryOptions.of(Policy.SYNCHRONOUS, 1024);
      reader.run(plan, options, tablePool, Plans.operators(plan, cache, results), results::poll);
    }
    return scan;
  }

  /** Joins on the last column of each side, and keeps all columns. */
  static PlanNode join(JoinKind kind, PlanNode probe, PlanNode build) {
    int width = probe.types().size();
    return new PlanNode.Join(
        Plans.id(),
        kind,
        probe,
        new PlanNode.Build(Plans.id(), build),
        List.of(new JoinKey(width - 1, 1, JoinKey.Nulls.DISTINCT)),
        null,
        IntStream.range(0, width + 2).boxed().toList());
  }

  Profile run(PlanNode node, Policy policy, int batchRows, Runnable afterEachStep) {
    return run(Plans.query(node, workers), policy, batchRows, afterEachStep);
  }

  Profile run(QueryPlan plan, Policy policy, int batchRows, Runnable afterEachStep) {
    try (ResultQueue results = new ResultQueue(memory.reserve("Result"), simulator::wakeAll)) {
      return simulator.run(
          plan,
          QueryOptions.of(policy, batchRows).profiled(),
          memory,
          Plans.operators(plan, cache, results),
          () -> {
            for (Batch batch = results.poll(); batch != null; batch = results.poll()) {
              rows.addAll(Plans.rows(batch));
            }
            steps++;
            afterEachStep.run();
          });
    }
  }

  Optional<QueryRun> execution() {
    return simulator.scheduler().executions().stream().findAny();
  }

  @Override
  public void close() {
    assertThat(memory.reservedBytes()).as("memory held").isZero();
    cache.close();
    tables.close();
    tablePool.close();
    memory.close();
  }
}
