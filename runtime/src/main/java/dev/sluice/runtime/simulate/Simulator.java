package dev.sluice.runtime.simulate;

import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.plan.QueryPlan;
import dev.sluice.runtime.profile.Profile;
import dev.sluice.runtime.profile.Recorder;
import dev.sluice.runtime.schedule.OperatorFactory;
import dev.sluice.runtime.schedule.QueryOptions;
import dev.sluice.runtime.schedule.QueryRun;
import dev.sluice.runtime.schedule.Scheduler;
import dev.sluice.runtime.schedule.Worker;
import dev.sluice.runtime.spill.SpillSpace;
import java.util.Arrays;

/**
 * One simulated run. The worker whose clock is earliest takes the next step, and its clock moves on
 * by what the step cost. Workers hand over their output in their next step, so nobody sees it
 * before its time. A worker that parks has no clock until another wakes it.
 */
public final class Simulator {
  /** A profile takes the time 0 to mean "not timed". */
  private static final long START = 1;

  private static final long PARKED = Long.MAX_VALUE;

  /** While no worker is about to run dry, running further ahead delays nobody. */
  private static final int TURNS_AMONG_PLENTY = 5;

  private final Scheduler scheduler;
  private final CostModel costs;
  private final Worker[] workers;
  private final long[] clocks;
  private long now = START;
  private long endedAt;
  private boolean progressed;

  public Simulator(int workerCount, int queueCapacity, CostModel costs) {
    this.costs = costs;
    clocks = new long[workerCount];
    scheduler = new Scheduler(workerCount, queueCapacity, this::wake);
    workers = new Worker[workerCount];
    Arrays.setAll(workers, id -> new Worker(id, scheduler));
    for (int id = 0; id < workerCount; id++) {
      // All start as they are between queries: parked.
      while (workers[id].step(0)) {
        clocks[id] = PARKED;
      }
    }
  }

  public Scheduler scheduler() {
    return scheduler;
  }

  public Worker worker(int id) {
    return workers[id];
  }

  public void wakeAll() {
    scheduler.wakeAll();
  }

  /**
   * Runs a plan to its end, or throws what it failed with.
   *
   * @param betweenSteps is run after each step, at no cost: it is the client
   */
  public Profile run(
      QueryPlan plan,
      QueryOptions options,
      MemoryPool memory,
      OperatorFactory operators,
      Runnable betweenSteps) {
    Recorder recorder = new Recorder(workers.length, START);
    SpillSpace spill = new SpillSpace(options.tempDirectory());
    QueryRun execution =
        new QueryRun(
            scheduler, memory, spill, operators, options, options.profiling() ? recorder : null);
    long setUp = costs.time(() -> execution.start(plan, () -> endedAt = now));
    Arrays.setAll(clocks, id -> clocks[id] == PARKED ? PARKED : clocks[id] + setUp);
    while (endedAt == 0) {
      int id = earliest();
      int turns = workers[id].isAmongPlenty() ? TURNS_AMONG_PLENTY : 1;
      long horizon = clocks[id] + turns * costs.runAheadNanos();
      do {
        step(id);
        betweenSteps.run();
      } while (clocks[id] < horizon && workers[id].isSelfSufficient());
    }
    SluiceException failure = execution.failure();
    if (failure != null) {
      throw failure;
    }
    return recorder.finish(plan, options.scheduler().toString(), true, endedAt);
  }

  private void step(int id) {
    Worker worker = workers[id];
    now = clocks[id];
    long shared = worker.sharedOperations();
    long nanos = costs.time(() -> progressed = worker.step(now));
    long end = now + nanos + (worker.sharedOperations() - shared) * costs.sharedOperationNanos();
    worker.stepEnded(end);
    clocks[id] = progressed || !scheduler.isIdle(id) ? end : PARKED;
  }

  private void wake(int id) {
    if (clocks[id] == PARKED) {
      clocks[id] = now + costs.sharedOperationNanos();
    }
  }

  private int earliest() {
    int earliest = 0;
    for (int id = 1; id < clocks.length; id++) {
      earliest = clocks[id] < clocks[earliest] ? id : earliest;
    }
    if (clocks[earliest] == PARKED) {
      throw new IllegalStateException(
          "Deadlock: every worker is parked and the query has not ended");
    }
    return earliest;
  }
}
