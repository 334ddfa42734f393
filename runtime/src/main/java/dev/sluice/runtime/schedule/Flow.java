package dev.sluice.runtime.schedule;

import dev.sluice.runtime.operator.Operator;
import dev.sluice.runtime.operator.Source;
import dev.sluice.runtime.plan.Home;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.schedule.policy.Activation;
import dev.sluice.runtime.schedule.policy.ActivationQueue;
import dev.sluice.runtime.schedule.policy.Pipeline;
import dev.sluice.runtime.schedule.policy.Policy;
import dev.sluice.runtime.schedule.policy.SharingPolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * One source, run through a pipeline by all the workers that join in. Position 0 is the source, and
 * position {@code n} is the {@code n}th operator.
 */
final class Flow {
  /**
   * A source.
   *
   * @param producer the node whose output its rows are; null if they only feed the first operator
   */
  record Origin(Source source, @Nullable PlanNode producer, double cost) {}

  private final QueryRun query;
  private final SegmentRun segment;
  private final Origin origin;
  private final RunningOperator[] operators;
  private final Home home;
  private final SharingPolicy sharing;
  private final int triggers;
  private final AtomicInteger nextTrigger = new AtomicInteger();

  /**
   * The reasons why the flow has not ended: one for each worker in it, one for each queued
   * activation, and one while triggers are left. Whoever takes it to zero moves the segment on.
   */
  private final AtomicInteger open = new AtomicInteger(1);

  private final @Nullable Lane[] lanes;

  Flow(QueryRun query, SegmentRun segment, Origin origin, List<RunningOperator> operators) {
    this.query = query;
    this.segment = segment;
    this.origin = origin;
    this.operators = operators.toArray(new RunningOperator[0]);
    this.home = segment.home();
    this.triggers = origin.source().triggerCount();
    Scheduler scheduler = query.scheduler();
    this.lanes = new Lane[scheduler.workers()];
    List<Double> costs = new ArrayList<>(List.of(origin.cost()));
    operators.forEach(position -> costs.add(position.cost()));
    Policy policy = origin.source().isOrdered() ? Policy.SYNCHRONOUS : query.policy();
    this.sharing =
        policy.sharing(new Pipeline(scheduler.workers(), home, costs, scheduler.queueCapacity()));
  }

  /** Makes the flow visible, and wakes as many workers as it can use besides this one. */
  void begin(Worker worker) {
    if (triggers == 0) {
      query.schedule(segment);
      return;
    }
    query.add(this);
    int wanted = origin.source().isOrdered() ? 1 : triggers;
    wake(worker, hasWorkFor(worker.id()) ? wanted - 1 : wanted);
  }

  /** Wakes up to {@code count} idle workers that would find work here. */
  void wake(Worker waker, int count) {
    waker.countShared(1 + query.scheduler().wake(count, this::hasWorkFor));
  }

  boolean hasWorkFor(int worker) {
    boolean waiting = (hasTriggers() && sharing.mayRun(worker, 0)) || sharing.hasWorkFor(worker);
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
      lane = new Lane(query, this, worker);
      lanes[worker.id()] = lane;
    }
    return lane;
  }

  void leave(Worker worker) {
    worker.countShared(1);
    if (open.decrementAndGet() == 0) {
      query.remove(this);
      for (Lane lane : lanes) {
        if (lane != null) {
          query.guarded(lane::close);
        }
      }
      segment.advance(worker);
    }
  }

  /** More work for a worker in the flow: queued work before new triggers, to keep memory low. */
  @Nullable Activation take(Worker worker) {
    Activation work = sharing.hasWorkFor(worker.id()) ? sharing.take(worker.id()) : null;
    if (work == null) {
      return sharing.mayRun(worker.id(), 0) ? claimTriggers(worker) : null;
    }
    worker.countShared(1);
    open.decrementAndGet();
    if (!sharing.mayRun(worker.id(), 0)) {
      // Whoever feeds this operator may be waiting for room in its queue.
      int before = work.position() - 1;
      query.scheduler().wake(lanes.length, other -> sharing.mayRun(other, before));
    }
    return work;
  }

  /** Queues work, for which a place is reserved, once the worker's step has ended. */
  void publish(Worker worker, ActivationQueue queue, Activation work) {
    worker.afterStep(
        () -> {
          open.incrementAndGet();
          queue.put(work);
          // Only a worker of that operator: one upstream may be idle because this very queue is
          // full.
          IntPredicate taker = other -> sharing.mayRun(other, work.position()) && hasWorkFor(other);
          worker.countShared(1 + query.scheduler().wake(1, taker));
        });
  }

  /** Whether the sink can take nothing for now. */
  boolean isPaused() {
    return operators.length > 0
        && operators[operators.length - 1].operator().demand() == Operator.Demand.PAUSED
        && !query.hasFailed();
  }

  /** The last position whose work is of no more use, or -1. */
  int lastUselessPosition() {
    if (query.hasFailed()) {
      return operators.length;
    }
    int position = operators.length;
    while (position > 0 && operator(position).operator().demand() != Operator.Demand.SATISFIED) {
      position--;
    }
    return position == 0 ? -1 : position;
  }

  boolean hasTriggers() {
    return nextTrigger.get() < triggers;
  }

  /** Whether so many triggers are unclaimed that no worker is about to run dry. */
  boolean hasTriggersToSpare() {
    return triggers - nextTrigger.get() >= 2 * lanes.length;
  }

  SharingPolicy sharing() {
    return sharing;
  }

  Origin origin() {
    return origin;
  }

  RunningOperator operator(int position) {
    return operators[position - 1];
  }

  /** The node on whose account the time at a position goes. */
  int nodeId(int position) {
    PlanNode producer = origin.producer();
    return position == 0 && producer != null
        ? producer.id()
        : operator(Math.max(1, position)).node().id();
  }

  int segmentId() {
    return segment.id();
  }

  double progress() {
    return triggers == 0 ? 1 : (double) nextTrigger.get() / triggers;
  }

  /** Claims shrink towards the end, so that workers finish together when triggers cost the same. */
  private @Nullable Activation claimTriggers(Worker worker) {
    boolean all = origin.source().isOrdered() || lastUselessPosition() >= 0;
    while (true) {
      int from = nextTrigger.get();
      if (from >= triggers) {
        return null;
      }
      int fair = Math.max(1, (triggers - from) / (2 * lanes.length));
      int to = all ? triggers : from + Math.min(origin.source().grain(), fair);
      worker.countShared(1);
      if (nextTrigger.compareAndSet(from, to)) {
        if (to == triggers) {
          open.decrementAndGet();
        }
        return new Activation.Trigger(from, to);
      }
    }
  }
}
