package dev.sluice.sqltests.fuzz;

import dev.sluice.adapter.session.Access;
import dev.sluice.adapter.session.Cancellation;
import dev.sluice.adapter.session.Result;
import dev.sluice.adapter.session.Session;
import dev.sluice.adapter.session.Settings;
import dev.sluice.runtime.error.SluiceException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** Judges how long a query takes to plan by the steps of work that it counts, not by a clock. */
final class PlanningWork implements AutoCloseable {
  /** Ordering a few joins exactly takes this many, however short the text. */
  private static final long STEPS_FOR_ANY_QUERY = 50_000;

  private static final long STEPS_PER_CHARACTER = 25;

  /** Only ends the wait for a query that is far beyond its steps. */
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  private final Session session;

  PlanningWork(Path folder) {
    session = Session.open(folder, Settings.defaults().with("threads", "1"), Access.FULL);
  }

  boolean isExcessive(String query) {
    Cancellation cancellation = new Cancellation(PATIENCE);
    try {
      if (session.execute("EXPLAIN " + query, List.of(), cancellation)
          instanceof Result.Rows plan) {
        plan.close();
      }
    } catch (SluiceException e) {
      // The oracle judges errors; the steps until this one count all the same.
    }
    return cancellation.checks() > STEPS_FOR_ANY_QUERY + STEPS_PER_CHARACTER * query.length();
  }

  @Override
  public void close() {
    session.close();
  }
}
