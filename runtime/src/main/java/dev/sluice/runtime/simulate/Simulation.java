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

  private static final long WARM_UP_NANOS = 1_500_000_000;
  private static final int RUNS = 7;

  /** Warms up the JIT compiler and the cache, then takes the median of runs made in turns. */
  public static Simulation of(Runner runner, int workers) {
    CostModel costs = CostModel.measured();
    long start = System.nanoTime();
    do {
      runner.run(workers, costs);
      runner.run(1, costs);
    } while (System.nanoTime() - start < WARM_UP_NANOS);
    List<Profile> many = new ArrayList<>();
    List<Profile> one = new ArrayList<>();
    for (int run = 0; run < RUNS; run++) {
      // A pause for the garbage of earlier runs would be charged to whichever step it fell in.
      System.gc();
      many.add(runner.run(workers, costs));
      System.gc();
      one.add(runner.run(1, costs));
    }
    return new Simulation(median(many), median(one), costs.sharedOperationNanos());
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

  private static Profile median(List<Profile> runs) {
    runs.sort(Comparator.comparingLong(Profile::elapsedNanos));
    return runs.get(runs.size() / 2);
  }
}
