package dev.sluice.rules.segment;

import dev.sluice.rules.physical.SluiceRel;
import dev.sluice.rules.physical.SluiceRoot;
import dev.sluice.rules.physical.SluiceScan;
import dev.sluice.rules.physical.SluiceSink;
import java.util.HashMap;
import java.util.Map;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.RelRule;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Attaches to the root of a plan its segments. Each is a sink and the nodes below it, down to scans
 * and other sinks. It waits for those sinks, and for the builds whose keys its scans test.
 */
final class SegmentRule extends RelRule<RuleConfig> {
  static final RelOptRule INSTANCE =
      RuleConfig.matching(SluiceRoot.class, root -> root.pipelines().isEmpty(), SegmentRule::new)
          .toRule();

  private SegmentRule(RuleConfig config) {
    super(config);
  }

  @Override
  public void onMatch(RelOptRuleCall call) {
    SluiceRoot root = call.rel(0);
    Map<Integer, SluiceRoot.Pipeline> pipelines = new HashMap<>();
    add(root, pipelines);
    call.transformTo(root.withPipelines(pipelines));
  }

  private static void add(SluiceSink sink, Map<Integer, SluiceRoot.Pipeline> pipelines) {
    if (!pipelines.containsKey(sink.info().id())) {
      ImmutableBitSet.Builder waitsFor = ImmutableBitSet.builder();
      double cost = sink.info().cost() + follow(sink.input(0), waitsFor, pipelines);
      pipelines.put(sink.info().id(), new SluiceRoot.Pipeline(waitsFor.build(), cost));
    }
  }

  /** Returns the cost of the node and of what streams into it. */
  private static double follow(
      SluiceRel node,
      ImmutableBitSet.Builder waitsFor,
      Map<Integer, SluiceRoot.Pipeline> pipelines) {
    if (node instanceof SluiceSink sink) {
      add(sink, pipelines);
      waitsFor.set(sink.info().id());
      return 0;
    }
    if (node instanceof SluiceScan scan) {
      scan.scan().runtimeFilters().forEach(ref -> waitsFor.set(ref.buildId()));
    }
    double cost = node.info().cost();
    for (int i = 0; i < node.getInputs().size(); i++) {
      cost += follow(node.input(i), waitsFor, pipelines);
    }
    return cost;
  }
}
