package dev.sluice.stress;

import dev.sluice.runtime.plan.Home;
import dev.sluice.runtime.schedule.policy.Activation;
import dev.sluice.runtime.schedule.policy.ActivationQueue;
import dev.sluice.runtime.schedule.policy.Pipeline;
import dev.sluice.runtime.schedule.policy.Policy;
import dev.sluice.runtime.schedule.policy.SharingPolicy;
import java.util.List;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** An owner publishes work and takes it back, while a thief tries to take it too. */
@JCStressTest
@Outcome(id = "7, 0", expect = Expect.ACCEPTABLE, desc = "The owner took it.")
@Outcome(id = "0, 7", expect = Expect.ACCEPTABLE, desc = "The thief took it.")
@Outcome(expect = Expect.FORBIDDEN, desc = "It was lost, doubled or half seen.")
@State
public class HandOverStress {
  private final SharingPolicy sharing =
      Policy.PROGRESSIVE.sharing(new Pipeline(2, new Home(0, 1), List.of(1.0), 1));

  /** Written plainly before the hand-over, as an activation's rows are. */
  private int payload;

  @Actor
  public void owner(II_Result result) {
    ActivationQueue queue = sharing.open(0, 0);
    if (queue.tryReserve()) {
      payload = 7;
      queue.put(new Activation.Trigger(0, 1));
    }
    result.r1 = sharing.take(0) == null ? 0 : payload;
  }

  @Actor
  public void thief(II_Result result) {
    result.r2 = sharing.take(1) == null ? 0 : payload;
  }

  @Arbiter
  public void nothingIsLeft(II_Result result) {
    if (sharing.hasWorkFor(0) || !sharing.open(0, 0).tryReserve()) {
      result.r1 = -1;
    }
  }
}
