package dev.sluice.rules;

import dev.sluice.runtime.error.SluiceException;
import org.apache.calcite.rel.RelNode;

/** Turns a logical plan into one that the runtime can run. */
public final class Planner {
  private Planner() {}

  /** Plans a query as it comes from {@code SqlToRelConverter}, sub-queries unexpanded. */
  public static PlannedQuery plan(RelNode logical, PlannerOptions options) {
    throw SluiceException.unsupported(logical.getRelTypeName());
  }
}
