package dev.sluice.benchmarks.balance;

import dev.sluice.adapter.session.Access;
import dev.sluice.adapter.session.Session;
import dev.sluice.adapter.session.Settings;
import dev.sluice.benchmarks.data.Suite;
import dev.sluice.benchmarks.report.Report;
import dev.sluice.runtime.plan.QueryPlan;
import dev.sluice.runtime.profile.Profile;
import dev.sluice.runtime.schedule.QueryOptions;
import dev.sluice.runtime.schedule.policy.Policy;
import dev.sluice.runtime.simulate.CostModel;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A suite, opened for simulated runs. */
final class Lab implements AutoCloseable {
  /** A simulated run that can be repeated. */
  interface Run {
    Profile once();
  }

  private static final int PAIRS = 5;
  private static final int ROUNDS = 15;

  private final Suite suite;
  private final Session session;

  Lab(String name) throws IOException, SQLException {
    suite = new Suite(name, 1);
    session = Session.open(suite.folder(), Settings.defaults(), Access.FULL);
  }

  Suite suite() {
    return suite;
  }

  QueryPlan plan(String sql, int workers) {
    return session.plan(sql, workers, true);
  }

  Run run(QueryPlan plan, Policy policy, int workers) {
    QueryOptions options = QueryOptions.of(policy, QueryOptions.DEFAULT_BATCH_ROWS);
    return () -> session.engine().simulate(plan, options, workers, CostModel.measured());
  }

  Run run(String sql, Policy policy, int workers) {
    return run(plan(sql, workers), policy, workers);
  }

  /** The fastest of a few profiled runs. */
  Profile profile(String sql, Policy policy, int workers) {
    QueryOptions options = QueryOptions.of(policy, QueryOptions.DEFAULT_BATCH_ROWS).profiled();
    QueryPlan plan = plan(sql, workers);
    return Stream.generate(
            () -> session.engine().simulate(plan, options, workers, CostModel.measured()))
        .limit(PAIRS)
        .min(Comparator.comparingLong(Profile::elapsedNanos))
        .orElseThrow();
  }

  /** The time of one run over that of another: the median of pairs, as the machine drifts. */
  static double ratio(Run over, Run under) {
    List<Double> ratios = new ArrayList<>();
    for (int pair = 0; pair < PAIRS; pair++) {
      System.gc();
      ratios.add((double) over.once().elapsedNanos() / under.once().elapsedNanos());
    }
    return Report.median(ratios);
  }

  /**
   * The time of each run over that of the first, all at their fastest. On many workers, one pause
   * of the machine can outlast the whole simulated query.
   */
  static List<Double> againstFirst(List<Run> runs) {
    long[] fastest = new long[runs.size()];
    Arrays.fill(fastest, Long.MAX_VALUE);
    for (int round = 0; round < ROUNDS; round++) {
      Arrays.setAll(fastest, i -> Math.min(fastest[i], runs.get(i).once().elapsedNanos()));
    }
    return Arrays.stream(fastest).mapToObj(nanos -> (double) nanos / fastest[0]).toList();
  }

  @Override
  public void close() {
    session.close();
  }
}
