package dev.sluice.rules;

import dev.sluice.rules.physical.SluiceRoot;
import dev.sluice.runtime.plan.QueryPlan;

/**
 * A query that is ready to run.
 *
 * @param physical the nodes that the plan was lowered from, which a cluster distributes
 * @param plan its result has the columns of the logical plan, in order
 */
public record PlannedQuery(SluiceRoot physical, QueryPlan plan) {
  /** The text of EXPLAIN: the tree of operators, with segments, homes and estimated rows. */
  public String explain() {
    return PlanText.of(plan);
  }
}
