package dev.sluice.stress;

import dev.sluice.runtime.schedule.Scheduler;
import dev.sluice.runtime.schedule.Worker;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.I_Result;
import org.openjdk.jcstress.infra.results.Z_Result;

/** Workers that are about to park, against whatever should wake them. */
public final class WakingStress {
  private WakingStress() {}

  /** A query arrives just as the last worker goes idle. */
  @JCStressTest
  @Outcome(id = "1, 8", expect = Expect.ACCEPTABLE, desc = "The worker saw it, or was woken.")
  @Outcome(expect = Expect.FORBIDDEN, desc = "The wake-up was lost.")
  @State
  public static class Arrival {
    private final TinyQuery query = new TinyQuery();

    public Arrival() {
      query.workUntilParked(1);
    }

    @Actor
    public void worker() {
      query.workUntilParked(0);
    }

    @Actor
    public void client() {
      query.start();
    }

    @Arbiter
    public void check(II_Result result) {
      query.runThoseAwake();
      result.r1 = query.ends();
      result.r2 = query.triggersDoneOnce();
    }
  }

  /** All are woken while one worker is going idle, and another has long been parked. */
  @JCStressTest
  @Outcome(id = "false", expect = Expect.ACCEPTABLE, desc = "The parked worker was woken.")
  @Outcome(expect = Expect.FORBIDDEN, desc = "It was passed over.")
  @State
  public static class PassedOver {
    private final Scheduler scheduler = new Scheduler(2, 1, worker -> {});
    private final Worker tiring = new Worker(0, scheduler);

    public PassedOver() {
      new Worker(1, scheduler).step(0);
    }

    @Actor
    public void worker() {
      tiring.step(0);
    }

    @Actor
    public void client(Z_Result result) {
      scheduler.wakeAll();
      result.r1 = scheduler.isIdle(1);
    }
  }

  /** Two workers claim, split, steal, leave and park. */
  @JCStressTest
  @Outcome(
      id = "1, 8",
      expect = Expect.ACCEPTABLE,
      desc = "It ended once, with each unit done once.")
  @Outcome(expect = Expect.FORBIDDEN, desc = "Work was lost or doubled.")
  @State
  public static class Teamwork {
    private final TinyQuery query = new TinyQuery();

    public Teamwork() {
      query.start();
    }

    @Actor
    public void first() {
      query.workUntilParked(0);
    }

    @Actor
    public void second() {
      query.workUntilParked(1);
    }

    @Arbiter
    public void check(II_Result result) {
      query.runThoseAwake();
      result.r1 = query.ends();
      result.r2 = query.triggersDoneOnce();
    }
  }

  /** A cancel lands at any point of a worker's run. */
  @JCStressTest
  @Outcome(id = "1", expect = Expect.ACCEPTABLE, desc = "It ended once.")
  @Outcome(expect = Expect.FORBIDDEN, desc = "It hung, or ended twice.")
  @State
  public static class Cancel {
    private final TinyQuery query = new TinyQuery();

    public Cancel() {
      query.start();
    }

    @Actor
    public void worker() {
      query.workUntilParked(0);
    }

    @Actor
    public void client() {
      query.cancel();
    }

    @Arbiter
    public void check(I_Result result) {
      query.runThoseAwake();
      result.r1 = query.ends();
    }
  }
}
