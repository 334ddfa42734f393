package dev.sluice.rules.segment;

import dev.sluice.rules.physical.SluiceRel;
import dev.sluice.rules.physical.SluiceScan;
import dev.sluice.rules.physical.SluiceSink;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.RelRule;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Attaches to a sink the segment that it ends: the nodes below it, down to scans and other sinks.
 * The segment waits for those sinks, and for the builds whose keys its scans test.
 */
final class SegmentRule extends RelRule<RuleConfig> {
  static final RelOptRule INSTANCE =
      RuleConfig.matching(SluiceSink.class, sink -> sink.pipeline() == null, SegmentRule::new)
          .toRule();

  private SegmentRule(RuleConfig config) {
    super(config);
  }

  @Override
  public void onMatch(RelOptRuleCall call) {
    SluiceSink sink = call.rel(0);
    ImmutableBitSet.Builder waitsFor = ImmutableBitSet.builder();
    double cost = sink.shape().cost() + follow(sink.input(0), waitsFor);
    call.transformTo(sink.withPipeline(new SluiceSink.Pipeline(waitsFor.build(), cost)));
  }

  /** Returns the cost of the node and of what streams into it. */
  private static double follow(SluiceRel node, ImmutableBitSet.Builder waitsFor) {
    if (node instanceof SluiceSink) {
      waitsFor.set(node.shape().number());
      return 0;
    }
    if (node instanceof SluiceScan scan) {
      waitsFor.addAll(scan.builds());
    }
    double cost = node.shape().cost();
    for (int i = 0; i < node.getInputs().size(); i++) {
      cost += follow(node.input(i), waitsFor);
    }
    return cost;
  }
}
