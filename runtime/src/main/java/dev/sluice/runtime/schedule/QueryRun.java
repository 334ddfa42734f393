package dev.sluice.runtime.schedule;

import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.plan.QueryPlan;
import dev.sluice.runtime.profile.Recorder;
import dev.sluice.runtime.schedule.policy.Policy;
import dev.sluice.runtime.spill.SpillSpace;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * One run of a query.
 *
 * <p>It ends the same way whether it succeeds, fails or is cancelled: after a failure workers drop
 * the work that they take instead of doing it, so every flow and segment runs out at once, and the
 * last worker to leave frees the memory.
 */
public final class QueryRun {
  private final Scheduler scheduler;
  private final MemoryPool memory;
  private final QueryOptions options;
  private final int batchRows;
  private final OperatorFactory operators;
  private final SpillSpace spill;
  private final @Nullable Recorder recorder;

  /** Segments that wait for a worker to start their next phase. */
  private final Queue<SegmentRun> ready = new ConcurrentLinkedQueue<>();

  private final List<Flow> flows = new CopyOnWriteArrayList<>();

  /** The lane that each worker is in, if any. Only that worker touches its entry. */
  private final @Nullable Lane[] lanes;

  private final CompletableFuture<SluiceException> failure = new CompletableFuture<>();
  private volatile @Nullable PlanRun root;

  public QueryRun(
      Scheduler scheduler,
      MemoryPool memory,
      SpillSpace spill,
      OperatorFactory operators,
      QueryOptions options,
      @Nullable Recorder recorder) {
    this.scheduler = scheduler;
    this.memory = memory;
    this.spill = spill;
    this.operators = operators;
    this.options = options;
    this.batchRows = options.batchRowsFor(memory.queryShare(), scheduler.workers());
    this.recorder = recorder;
    this.lanes = new Lane[scheduler.workers()];
  }

  /** Starts the plan. A worker calls {@code onEnd} once it has ended and holds no more memory. */
  public void start(QueryPlan plan, Runnable onEnd) {
    PlanRun run = new PlanRun(this, plan, null);
    root = run;
    scheduler.add(this);
    run.start(
        () -> {
          guarded(run::close);
          guarded(spill::close);
          scheduler.remove(this);
          onEnd.run();
        });
  }

  /** Ends the query, unless it has failed already. Any thread may call it. */
  public void fail(Throwable cause) {
    if (failure.complete(SluiceException.from(cause))) {
      scheduler.wakeAll();
    }
  }

  public @Nullable SluiceException failure() {
    return failure.getNow(null);
  }

  /** The estimated share of the work that is done, from 0 to 1. */
  public double progress() {
    PlanRun run = root;
    return run == null ? 0 : run.progress();
  }

  /** Whether a worker with nothing to do would find something here. */
  public boolean hasWorkFor(int worker) {
    return !ready.isEmpty() || flows.stream().anyMatch(flow -> flow.hasWorkFor(worker));
  }

  /** Does one step for this query; false if the worker can do nothing for it now. */
  boolean step(Worker worker) {
    Lane lane = lanes[worker.id()];
    if (lane == null) {
      SegmentRun segment = ready.poll();
      if (segment != null) {
        worker.countShared(1);
        segment.advance(worker);
        return true;
      }
      lane = joinFlow(worker);
      if (lane == null) {
        return false;
      }
      lanes[worker.id()] = lane;
    }
    Lane.Outcome outcome =
        lane.isEmpty() && isCalledHome(worker.id(), lane.flow()) ? Lane.Outcome.DRY : lane.step();
    if (outcome == Lane.Outcome.DRY) {
      lanes[worker.id()] = null;
      lane.flow().leave(worker);
    }
    return outcome != Lane.Outcome.WAITING;
  }

  boolean isInMidWork(int worker) {
    Lane lane = lanes[worker];
    return lane != null && !lane.isEmpty();
  }

  boolean hasTriggersToSpare(int worker) {
    Lane lane = lanes[worker];
    return lane != null && lane.flow().hasTriggersToSpare();
  }

  /** Runs an action whose failure is the query's, and nobody else's. */
  void guarded(Runnable action) {
    try {
      action.run();
    } catch (Throwable e) {
      fail(e);
    }
  }

  void schedule(SegmentRun segment) {
    ready.add(segment);
    scheduler.wake(1, worker -> true);
  }

  void scheduleAfter(CompletableFuture<?> event, SegmentRun segment) {
    CompletableFuture.anyOf(event, failure).whenComplete((value, error) -> schedule(segment));
  }

  void add(Flow flow) {
    flows.add(flow);
  }

  void remove(Flow flow) {
    flows.remove(flow);
  }

  OperatorContext newContext(String owner) {
    return new OperatorContext(
        scheduler.workers(),
        batchRows,
        memory.reserve(owner),
        spill,
        options.parameters(),
        options.now(),
        recorder != null);
  }

  boolean hasFailed() {
    return failure.isDone();
  }

  Scheduler scheduler() {
    return scheduler;
  }

  Policy policy() {
    return options.scheduler();
  }

  OperatorFactory operators() {
    return operators;
  }

  @Nullable Recorder recorder() {
    return recorder;
  }

  /** Whether a worker that is helping out elsewhere has work at home again. */
  private boolean isCalledHome(int worker, Flow current) {
    if (current.isHomeOf(worker)) {
      return false;
    }
    return !ready.isEmpty()
        || flows.stream().anyMatch(flow -> flow.isHomeOf(worker) && flow.hasWorkFor(worker));
  }

  /** Joins a flow that has work for the worker: one in its home if it can, else any. */
  private @Nullable Lane joinFlow(Worker worker) {
    Flow chosen = null;
    for (Flow flow : flows) {
      if (flow.hasWorkFor(worker.id()) && (chosen == null || flow.isHomeOf(worker.id()))) {
        chosen = flow;
        if (flow.isHomeOf(worker.id())) {
          break;
        }
      }
    }
    if (chosen == null) {
      return null;
    }
    Lane lane = chosen.join(worker);
    return lane != null ? lane : joinFlow(worker);
  }
}
