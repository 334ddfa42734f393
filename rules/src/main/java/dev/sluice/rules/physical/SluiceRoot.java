package dev.sluice.rules.physical;

import dev.sluice.runtime.plan.Home;
import dev.sluice.runtime.plan.PlanNode;
import java.util.List;
import java.util.Map;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelDistribution;
import org.apache.calcite.rel.RelDistributions;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.SingleRel;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * The top of a plan: the query's result, or that of a recursion's step. Rules attach its schedule.
 */
public final class SluiceRoot extends SingleRel implements SluiceSink {
  /**
   * The segment that ends in a sink.
   *
   * @param waitsFor the ids of the sinks whose segments must end before it starts
   * @param cost of all its nodes
   */
  public record Pipeline(ImmutableBitSet waitsFor, double cost) {}

  /** The home of the segment that ends in the sink of that id. */
  public record Placement(int sink, Home home) {}

  private final NodeInfo info;
  private final boolean isStep;
  private final Map<Integer, Pipeline> pipelines;
  private final List<Placement> schedule;

  private SluiceRoot(
      RelTraitSet traits,
      NodeInfo info,
      RelNode input,
      boolean isStep,
      Map<Integer, Pipeline> pipelines,
      List<Placement> schedule) {
    super(input.getCluster(), traits, input);
    this.info = info;
    this.isStep = isStep;
    this.pipelines = pipelines;
    this.schedule = schedule;
  }

  static SluiceRoot create(NodeInfo info, SluiceRel input, boolean isStep) {
    return new SluiceRoot(input.getTraitSet(), info, input, isStep, Map.of(), List.of());
  }

  /** The plan's segments, by the ids of their sinks. Empty until a rule has attached them. */
  public Map<Integer, Pipeline> pipelines() {
    return pipelines;
  }

  public SluiceRoot withPipelines(Map<Integer, Pipeline> attached) {
    return new SluiceRoot(traitSet, info, input, isStep, attached, schedule);
  }

  /** The segments, each after those it waits for. Empty until a rule has attached it. */
  public List<Placement> schedule() {
    return schedule;
  }

  public SluiceRoot withSchedule(List<Placement> attached) {
    return new SluiceRoot(traitSet, info, input, isStep, pipelines, attached);
  }

  @Override
  public NodeInfo info() {
    return info;
  }

  @Override
  public RelDistribution requiredDistribution() {
    return RelDistributions.SINGLETON;
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new SluiceRoot(traits, info, sole(inputs), isStep, pipelines, schedule);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer)
        .itemIf("pipelines", pipelines, !pipelines.isEmpty())
        .itemIf("schedule", schedule, !schedule.isEmpty());
  }

  @Override
  public PlanNode.Sink lower(Lowering lowering) {
    PlanNode rows = lowering.lower(input(0));
    return isStep
        ? new PlanNode.Spool(lowering.idOf(this), rows)
        : new PlanNode.Result(lowering.idOf(this), rows);
  }
}
