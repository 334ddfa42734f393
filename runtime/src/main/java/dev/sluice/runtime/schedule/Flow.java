package dev.sluice.runtime.schedule;

import dev.sluice.runtime.operator.Operator;
import dev.sluice.runtime.operator.Source;
import dev.sluice.runtime.plan.Home;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.schedule.policy.Pipeline;
import dev.sluice.runtime.schedule.policy.Policy;
import dev.sluice.runtime.schedule.policy.Sharing;
import dev.sluice.runtime.schedule.policy.Work;
import dev.sluice.runtime.schedule.policy.WorkQueue;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * One source, run through a pipeline by all the workers that join in. Stage 0 is the source, and
 * stage {@code n} is the {@code n}th operator.
 */
final class Flow {
  /**
   * A source.
   *
   * @param producer the node whose output its rows are; null if they only feed the first operator
   */
  record Origin(Source source, @Nullable PlanNode producer, double cost) {}

  private final Execution execution;
  private final SegmentRun segment;
  private final Origin origin;
  private final Stage[] operators;
  private final Home home;
  private final Sharing sharing;
  private final int units;
  private final AtomicInteger nextUnit = new AtomicInteger();

  /**
   * The reasons why the flow has not ended: one for each worker in it, one for each piece of queued
   * work, and one while units are left. Whoever takes it to zero moves the segment on.
   */
  private final AtomicInteger open = new AtomicInteger(1);

  private final @Nullable Lane[] lanes;

  Flow(Execution execution, SegmentRun segment, Origin origin, List<Stage> operators) {
    this.execution = execution;
    this.segment = segment;
    this.origin = origin;
    this.operators = operators.toArray(new Stage[0]);
    this.home = segment.home();
    this.units = origin.source().unitCount();
    Scheduler scheduler = execution.scheduler();
    this.lanes = new Lane[scheduler.workers()];
    List<Double> costs = new ArrayList<>(List.of(origin.cost()));
    operators.forEach(stage -> costs.add(stage.cost()));
    Policy policy = origin.source().isOrdered() ? Policy.SYNCHRONOUS : execution.policy();
    this.sharing =
        policy.sharing(new Pipeline(scheduler.workers(), home, costs, scheduler.queueCapacity()));
  }

  /** Makes the flow visible, and wakes as many workers as it can use besides this one. */
  void begin(Worker worker) {
    if (units == 0) {
      execution.schedule(segment);
      return;
    }
    execution.add(this);
    int wanted = origin.source().isOrdered() ? 1 : units;
    wake(worker, hasWorkFor(worker.id()) ? wanted - 1 : wanted);
  }

  /** Wakes up to {@code count} idle workers that would find work here. */
  void wake(Worker waker, int count) {
    waker.countShared(1 + execution.scheduler().wake(count, this::hasWorkFor));
  }

  boolean hasWorkFor(int worker) {
    boolean waiting = (hasUnits() && sharing.mayRun(worker, 0)) || sharing.hasWorkFor(worker);
    return waiting && open.get() > 0 && !isPaused();
  }

  boolean isHomeOf(int worker) {
    return sharing.prefers(worker, home);
  }

  /** The worker's lane, or null if the flow has just ended. */
  @Nullable Lane join(Worker worker) {
    worker.countShared(1);
    if (open.getAndUpdate(count -> count == 0 ? 0 : count + 1) == 0) {
      return null;
    }
    Lane lane = lanes[worker.id()];
    if (lane == null) {
      lane = new Lane(execution, this, worker);
      lanes[worker.id()] = lane;
    }
    return lane;
  }

  void leave(Worker worker) {
    worker.countShared(1);
    if (open.decrementAndGet() == 0) {
      execution.remove(this);
      for (Lane lane : lanes) {
        if (lane != null) {
          execution.guarded(lane::close);
        }
      }
      segment.advance(worker);
    }
  }

  /** More work for a worker in the flow: queued work before new units, to keep memory low. */
  @Nullable Work take(Worker worker) {
    Work work = sharing.hasWorkFor(worker.id()) ? sharing.take(worker.id()) : null;
    if (work == null) {
      return sharing.mayRun(worker.id(), 0) ? claimUnits(worker) : null;
    }
    worker.countShared(1);
    open.decrementAndGet();
    if (!sharing.mayRun(worker.id(), 0)) {
      // Whoever feeds this stage may be waiting for room in its queue.
      int before = work.stage() - 1;
      execution.scheduler().wake(lanes.length, other -> sharing.mayRun(other, before));
    }
    return work;
  }

  /** Queues work, for which a place is reserved, once the worker's step has ended. */
  void publish(Worker worker, WorkQueue queue, Work work) {
    worker.afterStep(
        () -> {
          open.incrementAndGet();
          queue.put(work);
          // Only a worker of that stage: one upstream may be idle because this very queue is full.
          IntPredicate taker = other -> sharing.mayRun(other, work.stage()) && hasWorkFor(other);
          worker.countShared(1 + execution.scheduler().wake(1, taker));
        });
  }

  /** Whether the sink can take nothing for now. */
  boolean isPaused() {
    return operators.length > 0
        && operators[operators.length - 1].operator().demand() == Operator.Demand.PAUSED
        && !execution.hasFailed();
  }

  /** The last stage whose work is of no more use, or -1. */
  int lastUselessStage() {
    if (execution.hasFailed()) {
      return operators.length;
    }
    int stage = operators.length;
    while (stage > 0 && operator(stage).operator().demand() != Operator.Demand.SATISFIED) {
      stage--;
    }
    return stage == 0 ? -1 : stage;
  }

  boolean hasUnits() {
    return nextUnit.get() < units;
  }

  /** Whether so many units are unclaimed that no worker is about to run dry. */
  boolean hasUnitsToSpare() {
    return units - nextUnit.get() >= 2 * lanes.length;
  }

  Sharing sharing() {
    return sharing;
  }

  Origin origin() {
    return origin;
  }

  Stage operator(int stage) {
    return operators[stage - 1];
  }

  /** The node on whose account a stage's time goes. */
  int nodeId(int stage) {
    PlanNode producer = origin.producer();
    return stage == 0 && producer != null
        ? producer.id()
        : operator(Math.max(1, stage)).node().id();
  }

  int segmentId() {
    return segment.id();
  }

  double progress() {
    return units == 0 ? 1 : (double) nextUnit.get() / units;
  }

  /** Claims shrink towards the end, so that workers finish together when units cost the same. */
  private @Nullable Work claimUnits(Worker worker) {
    boolean all = origin.source().isOrdered() || lastUselessStage() >= 0;
    while (true) {
      int from = nextUnit.get();
      if (from >= units) {
        return null;
      }
      int fair = Math.max(1, (units - from) / (2 * lanes.length));
      int to = all ? units : from + Math.min(origin.source().grain(), fair);
      worker.countShared(1);
      if (nextUnit.compareAndSet(from, to)) {
        if (to == units) {
          open.decrementAndGet();
        }
        return new Work.Range(from, to);
      }
    }
  }
}
