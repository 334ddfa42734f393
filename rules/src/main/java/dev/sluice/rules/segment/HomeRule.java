package dev.sluice.rules.segment;

import static java.util.Objects.requireNonNull;

import dev.sluice.rules.physical.SluiceRel;
import dev.sluice.rules.physical.SluiceRoot;
import dev.sluice.rules.physical.SluiceSink;
import java.util.HashMap;
import java.util.Map;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.RelRule;

/** Attaches to the root of a plan the order of its segments and their homes. */
final class HomeRule extends RelRule<RuleConfig> {
  private final Homes homes;

  private HomeRule(RuleConfig config, Homes homes) {
    super(config);
    this.homes = homes;
  }

  static RelOptRule of(Homes homes) {
    return RuleConfig.matching(
            SluiceRoot.class,
            root -> root.schedule().isEmpty(),
            config -> new HomeRule(config, homes))
        .toRule();
  }

  @Override
  public void onMatch(RelOptRuleCall call) {
    SluiceRoot root = call.rel(0);
    Map<Integer, SluiceSink.Pipeline> pipelines = new HashMap<>();
    collect(root, pipelines);
    call.transformTo(root.withSchedule(homes.place(root.shape().number(), pipelines)));
  }

  private static void collect(SluiceRel node, Map<Integer, SluiceSink.Pipeline> pipelines) {
    if (node instanceof SluiceSink sink) {
      if (pipelines.put(sink.shape().number(), requireNonNull(sink.pipeline())) == null) {
        collect(sink.input(0), pipelines);
      }
      return;
    }
    for (int i = 0; i < node.getInputs().size(); i++) {
      collect(node.input(i), pipelines);
    }
  }
}
