package dev.sluice.rules.segment;

import dev.sluice.rules.physical.SluiceRoot;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;

/** Runs the rules that attach segments, and then homes. */
public final class Segmenter {
  private Segmenter() {}

  /**
   * The plan with its schedule.
   *
   * @param disjointHomes whether independent segments start on different workers
   */
  public static SluiceRoot schedule(SluiceRoot root, int workers, boolean disjointHomes) {
    HepPlanner planner =
        new HepPlanner(
            HepProgram.builder()
                .addRuleInstance(SegmentRule.INSTANCE)
                .addRuleInstance(HomeRule.of(new Homes(workers, disjointHomes)))
                .build());
    planner.setRoot(root);
    return (SluiceRoot) planner.findBestExp();
  }
}
