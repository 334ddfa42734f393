package dev.sluice.runtime;

import dev.sluice.runtime.cache.ColumnCache;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.operator.Emitter;
import dev.sluice.runtime.operator.Source;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.QueryPlan;
import dev.sluice.runtime.plan.Segments;
import dev.sluice.runtime.profile.Profile;
import dev.sluice.runtime.profile.Recorder;
import dev.sluice.runtime.schedule.QueryOptions;
import dev.sluice.runtime.schedule.QueryRun;
import dev.sluice.runtime.schedule.Scheduler;
import dev.sluice.runtime.schedule.WorkerPool;
import dev.sluice.runtime.schedule.policy.Policy;
import dev.sluice.runtime.simulate.CostModel;
import dev.sluice.runtime.simulate.Simulation;
import dev.sluice.runtime.simulate.Simulator;
import dev.sluice.runtime.spill.SpillSpace;
import dev.sluice.runtime.statistics.TableStatistics;
import dev.sluice.runtime.stream.ResultQueue;
import dev.sluice.runtime.table.Statistics;
import dev.sluice.runtime.table.Table;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** One pool of workers, one memory budget and one cache, shared by any number of queries. */
public final class Engine implements AutoCloseable {
  private final MemoryPool memory;
  private final ColumnCache cache;
  private final WorkerPool pool;
  private final Set<Query> queries = ConcurrentHashMap.newKeySet();
  private boolean closed;

  public Engine(int threads, long memoryLimit) {
    memory = new MemoryPool(memoryLimit);
    memory.shareAmong(queries::size);
    cache = new ColumnCache(memory);
    pool = new WorkerPool(threads);
  }

  public int threads() {
    return pool.scheduler().workers();
  }

  public MemoryPool memory() {
    return memory;
  }

  /** Statistics for planning one statement. Reading them polls {@code checkCancelled}. */
  public Statistics statistics(Runnable checkCancelled) {
    return new TableStatistics(cache, memory, source -> run(source, checkCancelled));
  }

  /** Drops what is cached of a table that has changed or gone. */
  public void forget(Table table) {
    cache.forget(table);
  }

  /** Starts a plan whose root is a {@link PlanNode.Result}. The caller closes the query. */
  public Query start(QueryPlan plan, QueryOptions options) {
    return start(plan, options, new SpillSpace(options.tempDirectory()), Exchanges.NONE);
  }

  /** Starts a plan with temporary files and operators of the caller's own. */
  public synchronized Query start(
      QueryPlan plan, QueryOptions options, SpillSpace spill, Exchanges exchanges) {
    if (closed) {
      throw new SluiceException(ErrorCode.CANCELLED, "The engine has been closed");
    }
    Scheduler scheduler = pool.scheduler();
    ResultQueue results = new ResultQueue(memory.reserve("Result"), scheduler::wakeAll);
    Recorder recorder = options.profiling() ? new Recorder(threads(), System.nanoTime()) : null;
    PlanOperators operators = new PlanOperators(plan, cache, results, exchanges);
    QueryRun execution = new QueryRun(scheduler, memory, spill, operators, options, recorder);
    Query query = new Query(execution, results, options.timeout(), queries::remove);
    queries.add(query);
    execution.start(
        plan,
        () ->
            query.ended(
                recorder == null
                    ? null
                    : recorder.finish(
                        plan, options.scheduler().toString(), false, System.nanoTime())));
    return query;
  }

  /** Runs a source that puts out no rows on all workers, and waits for its end. */
  public void run(Source source, Runnable checkCancelled) {
    PlanNode nothing = new PlanNode.Constants(0, List.of(), List.of());
    PlanNode supplied = new PlanNode.Receive(1, nothing, List.of(), 0, PlanNode.Delivery.OWN);
    PlanNode.Sink root = new PlanNode.Result(2, supplied);
    QueryPlan plan = new QueryPlan(Segments.of(root, threads()), Map.of());
    QueryOptions options = QueryOptions.of(Policy.SYNCHRONOUS, QueryOptions.DEFAULT_BATCH_ROWS);
    SpillSpace spill = new SpillSpace(options.tempDirectory());
    try (Query query = start(plan, options, spill, (exchange, context) -> new Emitter(source))) {
      query.next(checkCancelled);
    }
  }

  /** Runs a plan on simulated workers, on the calling thread, and discards its rows. */
  public Profile simulate(QueryPlan plan, QueryOptions options, int workers, CostModel costs) {
    Simulator simulator = new Simulator(workers, Scheduler.DEFAULT_QUEUE_CAPACITY, costs);
    try (ResultQueue results = new ResultQueue(memory.reserve("Result"), simulator::wakeAll)) {
      return simulator.run(
          plan,
          options,
          memory,
          new PlanOperators(plan, cache, results, Exchanges.NONE),
          results::poll);
    }
  }

  /** Simulates a plan, which should be made for that many workers, on them and on one. */
  public Simulation simulate(QueryPlan plan, QueryOptions options, int workers) {
    return Simulation.of((count, costs) -> simulate(plan, options, count, costs), workers);
  }

  /** Cancels the queries that are open, and frees all threads and memory. */
  @Override
  public void close() {
    synchronized (this) {
      closed = true;
    }
    queries.forEach(Query::cancel);
    queries.forEach(Query::close);
    pool.close();
    cache.close();
    memory.close();
  }
}
