package dev.sluice.runtime.schedule;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.profile.Recorder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The loop of one core, a step at a time. One thread calls it.
 *
 * <p>A step may wait for the disk, but never for another worker or the client, so cancelling,
 * taking turns between queries and back-pressure all happen between steps; one that turns out long
 * meets a cancel at a {@link CancelPoint}. What a step makes for others is handed over by the next
 * one. On a real thread that is no delay; in a simulation it keeps output hidden until its step has
 * ended.
 *
 * <p>An ordinary step writes to no field of this class. The collector packs the workers side by
 * side, and two that wrote to one cache line a million times a second would slow each other down.
 */
public final class Worker {
  /** Steps for one query before the next has its turn: about a millisecond. */
  private static final int TURN = 128;

  private final int id;
  private final Scheduler scheduler;
  private @Nullable Runnable handOver;
  private @Nullable QueryRun current;
  private int turn;
  private int stepsInTurn;
  private long now;
  private long sharedOperations;
  private @Nullable Recorder recorder;
  private int node;

  public Worker(int id, Scheduler scheduler) {
    this.id = id;
    this.scheduler = scheduler;
  }

  /**
   * Does one step. False means that there is nothing to do until {@link Scheduler#isIdle} is false.
   *
   * @param now the time in nanoseconds, which only profiles use
   */
  public boolean step(long now) {
    if (now != 0 || this.now != 0) {
      this.now = now;
      recorder = null;
    }
    Runnable pending = handOver;
    if (pending != null) {
      handOver = null;
      current = null;
      pending.run();
      return true;
    }
    if (work()) {
      scheduler.clearIdle(id);
      return true;
    }
    current = null;
    if (scheduler.isIdle(id)) {
      return false;
    }
    // Look once more after saying so, or work that came in between would wake nobody.
    scheduler.markIdle(id);
    return true;
  }

  /** Tells the profile, if there is one, when the last step ended. */
  public void stepEnded(long end) {
    if (recorder != null && now != 0) {
      recorder.worked(id, node, now, end);
    }
  }

  /** Whether the next step only continues work that this worker has, unseen by any other. */
  public boolean isSelfSufficient() {
    List<QueryRun> executions = scheduler.executions();
    return handOver == null
        && !scheduler.hasIdleWorkers()
        && executions.size() == 1
        && executions.get(0).isInMidWork(id);
  }

  /** Whether its flow has so much unclaimed work that no other will soon want any of its own. */
  public boolean isAmongPlenty() {
    List<QueryRun> executions = scheduler.executions();
    return executions.size() == 1 && executions.get(0).hasTriggersToSpare(id);
  }

  /** How often this worker has claimed, published, taken or woken. */
  public long sharedOperations() {
    return sharedOperations;
  }

  int id() {
    return id;
  }

  long now() {
    return now;
  }

  void countShared(int operations) {
    sharedOperations += operations;
  }

  /** Has the action, which must not fail, run when this step has ended. One to a step. */
  void afterStep(Runnable action) {
    assert handOver == null;
    handOver = action;
  }

  /** Says on whose account this step goes. */
  void workingOn(@Nullable Recorder recorder, int node) {
    if (recorder != null && now != 0) {
      this.recorder = recorder;
      this.node = node;
    }
  }

  /** Ends a long step of a query that has failed or was cancelled. */
  void checkCancelled() {
    SluiceException failure = current == null ? null : current.failure();
    if (failure != null) {
      throw failure;
    }
  }

  private boolean stepIn(QueryRun query) {
    if (current != query) {
      current = query;
    }
    return query.step(this);
  }

  private boolean work() {
    List<QueryRun> executions = scheduler.executions();
    int count = executions.size();
    if (count == 1) {
      return stepIn(executions.get(0));
    }
    if (++stepsInTurn >= TURN) {
      stepsInTurn = 0;
      turn++;
    }
    for (int tried = 0; tried < count; tried++) {
      turn %= count;
      if (stepIn(executions.get(turn))) {
        return true;
      }
      stepsInTurn = 0;
      turn++;
    }
    return false;
  }
}
