package dev.sluice.cluster.plan;

import dev.sluice.runtime.plan.PlanNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A part of a plan that runs without moving rows: on every node, or on the coordinator alone.
 *
 * @param root ends in a {@link PlanNode.Send}, except in the last stage, which gives the result
 * @param exchanges the ways in which it reads earlier stages
 */
public record Stage(
    int id, PlanNode.Result root, boolean everywhere, List<PlanNode.Exchange> exchanges) {
  /** The partitioned join that feeds the stage, if one does. There is never more than one. */
  public PlanNode.@Nullable PartitionedJoin join() {
    return exchanges.stream()
        .filter(PlanNode.PartitionedJoin.class::isInstance)
        .map(PlanNode.PartitionedJoin.class::cast)
        .findAny()
        .orElse(null);
  }

  /** The stages that must end before this one starts. */
  public List<Integer> after() {
    return exchanges.stream().flatMap(exchange -> exchange.stagesRead().stream()).toList();
  }
}
