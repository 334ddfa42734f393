package dev.sluice.rules;

import dev.sluice.runtime.plan.QueryPlan;

/**
 * A query that is ready to run.
 *
 * @param plan its result has the columns of the logical plan, in order
 */
public record PlannedQuery(QueryPlan plan) {
  /** The text of EXPLAIN: the tree of operators, with segments, homes and estimated rows. */
  public String explain() {
    return PlanText.of(plan);
  }
}
