package dev.sluice.stress;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.operator.BatchSource;
import dev.sluice.runtime.operator.Operator;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.OperatorTask;
import dev.sluice.runtime.operator.Source;
import dev.sluice.runtime.plan.Home;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.QueryPlan;
import dev.sluice.runtime.plan.Segment;
import dev.sluice.runtime.schedule.OperatorFactory;
import dev.sluice.runtime.schedule.QueryOptions;
import dev.sluice.runtime.schedule.QueryRun;
import dev.sluice.runtime.schedule.Scheduler;
import dev.sluice.runtime.schedule.Worker;
import dev.sluice.runtime.schedule.policy.Policy;
import dev.sluice.runtime.spill.SpillSpace;
import dev.sluice.runtime.vector.Batch;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;

/**
 * A real execution on two real workers, whose source only counts how often each trigger is done.
 */
final class TinyQuery implements OperatorFactory, Operator {
  private static final int TRIGGERS = 8;
  private static final MemoryPool MEMORY = new MemoryPool(1 << 20);
  private static final QueryOptions OPTIONS = QueryOptions.of(Policy.PROGRESSIVE, 16);
  private static final QueryPlan PLAN =
      new QueryPlan(
          List.of(
              new Segment(
                  0,
                  new PlanNode.Result(1, new PlanNode.Constants(0, List.of(), List.of())),
                  List.of(),
                  new Home(0, 1))),
          Map.of());

  private final Scheduler scheduler = new Scheduler(2, 1, worker -> {});
  private final Worker[] workers = {new Worker(0, scheduler), new Worker(1, scheduler)};
  private final int[] done = new int[TRIGGERS];
  private final AtomicInteger ends = new AtomicInteger();
  private volatile QueryRun execution;

  void start() {
    SpillSpace spill = new SpillSpace(OPTIONS.tempDirectory());
    execution = new QueryRun(scheduler, MEMORY, spill, this, OPTIONS, null);
    execution.start(PLAN, ends::incrementAndGet);
  }

  void cancel() {
    execution.fail(new SluiceException(ErrorCode.CANCELLED, "cancelled"));
  }

  /** Works until the point where a thread of the pool would park. */
  void workUntilParked(int worker) {
    boolean busy = true;
    while (busy) {
      busy = workers[worker].step(0);
    }
  }

  /** Lets only the workers that were woken go on, so that a lost wake-up leaves work undone. */
  void runThoseAwake() {
    while (!scheduler.isIdle(0) || !scheduler.isIdle(1)) {
      workUntilParked(scheduler.isIdle(0) ? 1 : 0);
    }
  }

  int ends() {
    return ends.get();
  }

  int triggersDoneOnce() {
    return (int) Arrays.stream(done).filter(times -> times == 1).count();
  }

  @Override
  public Operator operator(PlanNode node, OperatorContext context, IntFunction<Operator> sinks) {
    return this;
  }

  @Override
  public OperatorTask newTask(int worker) {
    throw new AssertionError("The source has no rows");
  }

  @Override
  public Source source(PlanNode.Leaf node, OperatorContext context, IntFunction<Operator> sinks) {
    return new BatchSource(TRIGGERS, 1) {
      @Override
      public int grain() {
        return TRIGGERS;
      }

      @Override
      protected Reader newReader() {
        return trigger -> {
          done[trigger]++;
          return new Batch(0);
        };
      }
    };
  }
}
