package dev.sluice.rules.physical;

import dev.sluice.runtime.plan.PlanNode;
import java.util.List;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelDistribution;
import org.apache.calcite.rel.RelDistributions;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.Exchange;

/**
 * Moves rows between the machines of a cluster. Its input is a stage: a plan of its own, which ends
 * before anything reads it. The readers of a spool each have an exchange on the same stage.
 */
public final class SluiceExchange extends Exchange implements SluiceRel {
  private final NodeInfo info;
  private final int stage;
  private final List<Integer> keys;

  private SluiceExchange(
      RelTraitSet traits,
      NodeInfo info,
      RelNode input,
      RelDistribution distribution,
      int stage,
      List<Integer> keys) {
    super(input.getCluster(), traits.replace(distribution), input, distribution);
    this.info = info;
    this.stage = stage;
    this.keys = keys;
  }

  /**
   * Makes an exchange.
   *
   * @param keys those of a hash distribution in the order in which they are hashed, on which the
   *     two sides of a join must agree; Calcite's trait has them sorted
   */
  public static SluiceExchange create(
      int id, SluiceRel input, RelDistribution distribution, int stage, List<Integer> keys) {
    String label =
        switch (delivery(input.distribution(), distribution)) {
          case OWN -> "Read own rows";
          case ALL -> distribution.equals(RelDistributions.SINGLETON) ? "Gather" : "Broadcast";
          case BUCKETS -> "Receive buckets";
        };
    double rows = input.info().rows();
    NodeInfo info = new NodeInfo(id, label, rows, rows);
    return new SluiceExchange(input.getTraitSet(), info, input, distribution, stage, keys);
  }

  /** The number of the stage that makes its input. */
  public int stage() {
    return stage;
  }

  public List<Integer> keys() {
    return keys;
  }

  @Override
  public NodeInfo info() {
    return info;
  }

  @Override
  public Exchange copy(RelTraitSet traits, RelNode input, RelDistribution other) {
    Settled.requireSame(this, distribution, other);
    return new SluiceExchange(traits, info, input, distribution, stage, keys);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer).item("stage", stage);
  }

  /** The receiving half. Whoever cuts the plan into stages lowers the input. */
  @Override
  public PlanNode lower(Lowering lowering) {
    return new PlanNode.Receive(
        lowering.idOf(this),
        lowering.noRows(List.of()),
        types(),
        stage,
        delivery(input(0).distribution(), distribution));
  }

  private static PlanNode.Delivery delivery(RelDistribution from, RelDistribution to) {
    return switch (to.getType()) {
      case HASH_DISTRIBUTED -> PlanNode.Delivery.BUCKETS;
      case BROADCAST_DISTRIBUTED -> PlanNode.Delivery.ALL;
      case SINGLETON -> from.equals(to) ? PlanNode.Delivery.OWN : PlanNode.Delivery.ALL;
      case RANDOM_DISTRIBUTED -> PlanNode.Delivery.OWN;
      case RANGE_DISTRIBUTED, ROUND_ROBIN_DISTRIBUTED, ANY ->
          throw new IllegalArgumentException("No exchange makes the distribution " + to);
    };
  }
}
