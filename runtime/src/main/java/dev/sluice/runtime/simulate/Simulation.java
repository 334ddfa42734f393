package dev.sluice.runtime.simulate;

import dev.sluice.runtime.profile.Profile;
import dev.sluice.runtime.profile.ProfileText;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/**
 * How a plan would scale: simulated runs on many workers and on one.
 *
 * @param sharedOperationNanos what each claim, hand-over and wake-up was charged
 */
public record Simulation(Profile many, Profile one, long sharedOperationNanos) {
  /** Makes one simulated run. */
  public interface Runner {
    Profile run(int workers, CostModel costs);
  }

  private static final long WARM_UP_NANOS = 3_000_000_000L;
  private static final int PAIRS = 9;

  /** Warms up the JIT compiler and the cache, then takes the median of several pairs of runs. */
  public static Simulation of(Runner runner, int workers) {
    CostModel costs = CostModel.measured();
    long start = System.nanoTime();
    do {
      pair(runner, workers, costs);
    } while (System.nanoTime() - start < WARM_UP_NANOS);
    List<Simulation> pairs = new ArrayList<>();
    for (int i = 0; i < PAIRS; i++) {
      // A pause for the garbage of earlier runs would be charged to whichever step it fell in.
      System.gc();
      pairs.add(pair(runner, workers, costs));
    }
    pairs.sort(Comparator.comparingDouble(Simulation::speedUp));
    return pairs.get(PAIRS / 2);
  }

  public double speedUp() {
    return (double) one.elapsedNanos() / many.elapsedNanos();
  }

  /** The figures, ending with the speed-up. */
  public String report() {
    int workers = many.workers().size();
    return String.format(
        Locale.ROOT,
        """
        %s
        %s
        each shared queue operation is charged %d ns, as measured between two threads here
        speed-up %.1f on %d simulated worker%s""",
        ProfileText.summary(one),
        ProfileText.summary(many),
        sharedOperationNanos,
        speedUp(),
        workers,
        workers == 1 ? "" : "s");
  }

  /** A shared machine changes its speed, so only runs that follow each other can be compared. */
  private static Simulation pair(Runner runner, int workers, CostModel costs) {
    Profile one = runner.run(1, costs);
    return new Simulation(runner.run(workers, costs), one, costs.sharedOperationNanos());
  }
}
