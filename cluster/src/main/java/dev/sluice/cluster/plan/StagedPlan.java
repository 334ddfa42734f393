package dev.sluice.cluster.plan;

import dev.sluice.runtime.plan.QueryPlan;
import java.util.List;
import java.util.Map;

/**
 * A plan for a cluster.
 *
 * @param stages each comes after those that it reads, and the last gives the result
 */
public record StagedPlan(List<Stage> stages, Map<Integer, QueryPlan.Note> notes) {
  public Stage last() {
    return stages.get(stages.size() - 1);
  }
}
