package dev.sluice.benchmarks.balance;

import dev.sluice.adapter.session.Access;
import dev.sluice.adapter.session.Session;
import dev.sluice.adapter.session.Settings;
import dev.sluice.benchmarks.data.Suite;
import dev.sluice.runtime.plan.QueryPlan;
import dev.sluice.runtime.profile.Profile;
import dev.sluice.runtime.schedule.QueryOptions;
import dev.sluice.runtime.schedule.policy.Policy;
import dev.sluice.runtime.simulate.CostModel;
import java.io.IOException;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.stream.Stream;

/** A suite, opened for simulated runs. */
final class Lab implements AutoCloseable {
  private static final int RUNS = 3;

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

  /** Milliseconds of the median simulated run. */
  double millis(QueryPlan plan, Policy policy, int workers) {
    return run(plan, QueryOptions.of(policy, QueryOptions.DEFAULT_BATCH_ROWS), workers)
            .elapsedNanos()
        / 1e6;
  }

  double millis(String sql, Policy policy, int workers) {
    return millis(plan(sql, workers), policy, workers);
  }

  Profile profile(String sql, Policy policy, int workers) {
    QueryOptions options = QueryOptions.of(policy, QueryOptions.DEFAULT_BATCH_ROWS).profiled();
    return run(plan(sql, workers), options, workers);
  }

  private Profile run(QueryPlan plan, QueryOptions options, int workers) {
    return Stream.generate(
            () -> {
              System.gc();
              return session.engine().simulate(plan, options, workers, CostModel.measured());
            })
        .limit(RUNS)
        .sorted(Comparator.comparingLong(Profile::elapsedNanos))
        .toList()
        .get(RUNS / 2);
  }

  @Override
  public void close() {
    session.close();
  }
}
