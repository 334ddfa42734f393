package dev.sluice.rules;

import dev.sluice.runtime.plan.QueryPlan;
import java.util.function.Supplier;

/** A plan to run, and the means to show it. */
public final class PlannedQuery {
  private final QueryPlan plan;
  private final Supplier<String> explanation;

  PlannedQuery(QueryPlan plan, Supplier<String> explanation) {
    this.plan = plan;
    this.explanation = explanation;
  }

  /** Its result has the columns of the logical plan, in order. */
  public QueryPlan plan() {
    return plan;
  }

  /** The text of EXPLAIN: the tree of operators, then the segments. */
  public String explain() {
    return explanation.get();
  }
}
