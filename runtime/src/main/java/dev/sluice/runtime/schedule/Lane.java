package dev.sluice.runtime.schedule;

import dev.sluice.runtime.operator.ActivationBuffer;
import dev.sluice.runtime.operator.OperatorTask;
import dev.sluice.runtime.operator.SourceTask;
import dev.sluice.runtime.operator.Triggers;
import dev.sluice.runtime.profile.Recorder;
import dev.sluice.runtime.schedule.policy.Activation;
import dev.sluice.runtime.schedule.policy.ActivationQueue;
import dev.sluice.runtime.schedule.policy.SharingPolicy;
import dev.sluice.runtime.vector.Batch;
import org.jspecify.annotations.Nullable;

/**
 * One worker's way through a flow. Only that worker touches it.
 *
 * <p>The worker always runs its most downstream busy operator. So each operator's private queue
 * holds one activation at most, a batch is consumed while it is still in the cache, and no batch
 * needs copying: its producer is not called again until everything downstream is done with it.
 */
final class Lane implements Triggers {
  /** How a step went. */
  enum Outcome {
    WORKED,
    /** It has work, but nowhere to put the output. */
    WAITING,
    /** It has nothing, and the flow has nothing more to give it. */
    DRY
  }

  private static final int EMPTY = -1;

  private final QueryRun query;
  private final Flow flow;
  private final SharingPolicy sharing;
  private final Worker worker;
  private final @Nullable Recorder recorder;

  private @Nullable SourceTask source;
  private int nextTrigger;
  private int endTrigger;

  /** The work that came from a queue, whose rows this lane must free. */
  private @Nullable ActivationBuffer taken;

  /** The position at which the current work came in, and the most downstream one that is busy. */
  private int bottom;

  private int top = EMPTY;

  /** Output of the top operator that waits for room in a queue. */
  private @Nullable Batch unsent;

  Lane(QueryRun query, Flow flow, Worker worker) {
    this.query = query;
    this.flow = flow;
    this.sharing = flow.sharing();
    this.worker = worker;
    this.recorder = query.recorder();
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
      query.fail(e);
      drop();
      return Outcome.WORKED;
    }
  }

  @Override
  public boolean hasNext() {
    return nextTrigger < endTrigger;
  }

  @Override
  public int next() {
    assert hasNext();
    return nextTrigger++;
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
    if (top <= flow.lastUselessPosition() && unsent == null || query.hasFailed()) {
      drop();
      return Outcome.WORKED;
    }
    if (flow.isPaused()) {
      return Outcome.WAITING;
    }
    if (unsent != null) {
      return send(unsent) ? Outcome.WORKED : Outcome.WAITING;
    }
    if (!(query.scheduler().hasIdleWorkers() && feedIdleWorker())) {
      runTop();
    }
    return Outcome.WORKED;
  }

  private boolean takeWork() {
    Activation work = flow.take(worker);
    if (work == null) {
      return false;
    }
    bottom = work.position();
    top = bottom;
    if (work instanceof Activation.Trigger range) {
      nextTrigger = range.from();
      endTrigger = range.to();
    } else {
      taken = ((Activation.Tuples) work).buffer();
      if (top > flow.lastUselessPosition()) {
        task(top).resume(taken);
      }
    }
    return true;
  }

  private void runTop() {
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

  /**
   * Passes the top operator's output on: to a queue if the policy says so, else to its own task.
   */
  private boolean send(Batch output) {
    int position = top + 1;
    // A trigger that is one long stream cannot be cut in two, but its batches can be given away.
    boolean streaming = top == 0 && sharing.splits() && isWantedByIdleWorker();
    ActivationQueue queue = streaming ? open(position) : sharing.outputQueue(worker.id(), position);
    unsent = null;
    if (queue != null && queue.tryReserve()) {
      ActivationBuffer copy = new ActivationBuffer(flow.operator(position).memory(), output);
      publish(queue, new Activation.Tuples(position, copy), false);
      settle();
    } else if (sharing.mayRun(worker.id(), position)) {
      top = position;
      task(position).accept(output);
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
    for (int position = bottom; position <= top; position++) {
      Activation half = split(position);
      if (half != null) {
        worker.workingOn(recorder, flow.nodeId(position));
        ActivationQueue queue = open(position);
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
    return query.scheduler().hasIdleWorkers() && source().isBusy() && !flow.hasWorkFor(worker.id());
  }

  private ActivationQueue open(int position) {
    if (recorder != null && position >= sharing.level()) {
      recorder.opened(worker.id(), flow.segmentId(), flow.nodeId(position), worker.now());
    }
    return sharing.open(worker.id(), position);
  }

  private @Nullable Activation split(int position) {
    if (position > 0) {
      ActivationBuffer half = task(position).isBusy() ? task(position).split() : null;
      return half == null ? null : new Activation.Tuples(position, half);
    }
    boolean started = top > 0 || source().isBusy();
    int given = (endTrigger - nextTrigger + (started ? 1 : 0)) / 2;
    endTrigger -= given;
    return given == 0 ? null : new Activation.Trigger(endTrigger, endTrigger + given);
  }

  private void publish(ActivationQueue queue, Activation work, boolean split) {
    flow.publish(worker, queue, work);
    if (recorder != null) {
      recorder.shared(worker.id(), flow.nodeId(work.position()), split);
    }
  }

  /** Moves back upstream to the nearest operator that still has work. */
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
    nextTrigger = endTrigger;
    unsent = null;
    if (taken != null) {
      taken.close();
      taken = null;
    }
  }

  private OperatorTask task(int position) {
    return flow.operator(position).task(worker.id());
  }

  private SourceTask source() {
    if (source == null) {
      source = flow.origin().source().newTask(worker.id());
    }
    return source;
  }
}
