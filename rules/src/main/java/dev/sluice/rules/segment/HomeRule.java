package dev.sluice.rules.segment;

import dev.sluice.rules.physical.SluiceRoot;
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
    call.transformTo(root.withSchedule(homes.place(root.info().id(), root.pipelines())));
  }
}
