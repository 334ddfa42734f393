package dev.sluice.adapter.session;

import dev.sluice.rules.PlannedQuery;
import dev.sluice.runtime.RowStream;
import dev.sluice.runtime.schedule.QueryOptions;
import org.jspecify.annotations.Nullable;

/** Starts the plans of a session's queries: on its engine, or across a cluster. */
public interface QueryStarter {
  RowStream start(PlannedQuery query, QueryOptions options, Settings settings);

  /** The text of EXPLAIN, or null if the plan would run on this machine as it is. */
  default @Nullable String explain(PlannedQuery query, Settings settings) {
    return null;
  }
}
