package dev.sluice.runtime.schedule;

import dev.sluice.runtime.operator.Activation;
import dev.sluice.runtime.operator.OperatorTask;
import dev.sluice.runtime.operator.SourceTask;
import dev.sluice.runtime.operator.Units;
import dev.sluice.runtime.profile.Recorder;
import dev.sluice.runtime.schedule.policy.Sharing;
import dev.sluice.runtime.schedule.policy.Work;
import dev.sluice.runtime.schedule.policy.WorkQueue;
import dev.sluice.runtime.vector.Batch;
import org.jspecify.annotations.Nullable;

/**
 * One worker's way through a flow. Only that worker touches it.
 *
 * <p>The worker always runs its most downstream busy stage. So each operator's private queue holds
 * one activation at most, a batch is consumed while it is still in the cache, and no batch needs
 * copying: its producer is not called again until everything downstream is done with it.
 */
final class Lane implements Units {
  /** How a step went. */
  enum Outcome {
    WORKED,
    /** It has work, but nowhere to put the output. */
    WAITING,
    /** It has nothing, and the flow has nothing more to give it. */
    DRY
  }

  private static final int EMPTY = -1;

  private final Execution execution;
  private final Flow flow;
  private final Sharing sharing;
  private final Worker worker;
  private final @Nullable Recorder recorder;

  private @Nullable SourceTask source;
  private int nextUnit;
  private int endUnit;

  /** The work that came from a queue, whose rows this lane must free. */
  private @Nullable Activation taken;

  /** The stage at which the current work came in, and the most downstream one that is busy. */
  private int bottom;

  private int top = EMPTY;

  /** Output of the top stage that waits for room in a queue. */
  private @Nullable Batch unsent;

  Lane(Execution execution, Flow flow, Worker worker) {
    this.execution = execution;
    this.flow = flow;
    this.sharing = flow.sharing();
    this.worker = worker;
    this.recorder = execution.recorder();
  }

  Flow flow() {
    return flow;
  }

  boolean isEmpty() {
    return top == EMPTY;
  }

  Outcome step() {
    try {
      return tryStep();
    } catch (Throwable e) {
      execution.fail(e);
      drop();
      return Outcome.WORKED;
    }
  }

  @Override
  public boolean hasNext() {
    return nextUnit < endUnit;
  }

  @Override
  public int next() {
    assert hasNext();
    return nextUnit++;
  }

  /** Called when the flow has ended, by whichever worker ended it. */
  void close() {
    if (source != null) {
      source.close();
    }
  }

  private Outcome tryStep() {
    if (top == EMPTY && (flow.isPaused() || !takeWork())) {
      return Outcome.DRY;
    }
    if (top <= flow.lastUselessStage() && unsent == null || execution.hasFailed()) {
      drop();
      return Outcome.WORKED;
    }
    if (flow.isPaused()) {
      return Outcome.WAITING;
    }
    if (unsent != null) {
      return send(unsent) ? Outcome.WORKED : Outcome.WAITING;
    }
    if (!(execution.scheduler().hasIdleWorkers() && feedIdleWorker())) {
      runTopStage();
    }
    return Outcome.WORKED;
  }

  private boolean takeWork() {
    Work work = flow.take(worker);
    if (work == null) {
      return false;
    }
    bottom = work.stage();
    top = bottom;
    if (work instanceof Work.Range range) {
      nextUnit = range.from();
      endUnit = range.to();
    } else {
      taken = ((Work.Rows) work).activation();
      if (top > flow.lastUselessStage()) {
        task(top).resume(taken);
      }
    }
    return true;
  }

  private void runTopStage() {
    worker.workingOn(recorder, flow.nodeId(top));
    Batch output = top == 0 ? source().step(this) : task(top).step();
    if (output == null) {
      settle();
      return;
    }
    if (recorder != null && (top > 0 || flow.origin().producer() != null)) {
      recorder.produced(worker.id(), flow.nodeId(top), output.rows());
    }
    send(output);
  }

  /** Passes the top stage's output on: to a queue if the policy says so, else to its own task. */
  private boolean send(Batch output) {
    int stage = top + 1;
    // A unit that is one long stream cannot be cut in two, but its batches can be given away.
    boolean streaming = top == 0 && sharing.splits() && isWantedByIdleWorker();
    WorkQueue queue = streaming ? open(stage) : sharing.outputQueue(worker.id(), stage);
    unsent = null;
    if (queue != null && queue.tryReserve()) {
      Activation copy = new Activation(flow.operator(stage).memory(), output);
      publish(queue, new Work.Rows(stage, copy), false);
      settle();
    } else if (sharing.mayRun(worker.id(), stage)) {
      top = stage;
      task(stage).accept(output);
    } else {
      unsent = output;
    }
    return unsent == null;
  }

  /** Gives an idle worker something to do. True if that took this step. */
  private boolean feedIdleWorker() {
    if (!sharing.splits()) {
      return false;
    }
    if (flow.hasWorkFor(worker.id())) {
      flow.wake(worker, 1);
      return false;
    }
    for (int stage = bottom; stage <= top; stage++) {
      Work half = split(stage);
      if (half != null) {
        worker.workingOn(recorder, flow.nodeId(stage));
        WorkQueue queue = open(stage);
        // The queue is empty, as no work was waiting, but its last taker may not have said so yet.
        while (!queue.tryReserve()) {
          Thread.onSpinWait();
        }
        publish(queue, half, true);
        return true;
      }
    }
    return false;
  }

  private boolean isWantedByIdleWorker() {
    return execution.scheduler().hasIdleWorkers()
        && source().isBusy()
        && !flow.hasWorkFor(worker.id());
  }

  private WorkQueue open(int stage) {
    if (recorder != null && stage >= sharing.level()) {
      recorder.opened(worker.id(), flow.segmentId(), flow.nodeId(stage), worker.now());
    }
    return sharing.open(worker.id(), stage);
  }

  private @Nullable Work split(int stage) {
    if (stage > 0) {
      Activation half = task(stage).isBusy() ? task(stage).split() : null;
      return half == null ? null : new Work.Rows(stage, half);
    }
    boolean started = top > 0 || source().isBusy();
    int given = (endUnit - nextUnit + (started ? 1 : 0)) / 2;
    endUnit -= given;
    return given == 0 ? null : new Work.Range(endUnit, endUnit + given);
  }

  private void publish(WorkQueue queue, Work work, boolean split) {
    flow.publish(worker, queue, work);
    if (recorder != null) {
      recorder.shared(worker.id(), flow.nodeId(work.stage()), split);
    }
  }

  /** Moves back upstream to the nearest stage that still has work. */
  private void settle() {
    while (top >= bottom && !(top == 0 ? hasNext() || source().isBusy() : task(top).isBusy())) {
      top--;
    }
    if (top < bottom) {
      drop();
    }
  }

  /** Lets go of whatever is left. Tasks that are still busy are never given work again. */
  private void drop() {
    top = EMPTY;
    nextUnit = endUnit;
    unsent = null;
    if (taken != null) {
      taken.close();
      taken = null;
    }
  }

  private OperatorTask task(int stage) {
    return flow.operator(stage).task(worker.id());
  }

  private SourceTask source() {
    if (source == null) {
      source = flow.origin().source().newTask(worker.id());
    }
    return source;
  }
}
