package dev.sluice.adapter.session;

import dev.sluice.runtime.RowStream;
import dev.sluice.runtime.plan.QueryPlan;
import dev.sluice.runtime.schedule.QueryOptions;

/** Starts the plans of a session's queries: on its engine, or across a cluster. */
public interface QueryStarter {
  RowStream start(QueryPlan plan, QueryOptions options, Settings settings);
}
