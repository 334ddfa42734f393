package dev.sluice.rules.segment;

import dev.sluice.rules.physical.SluiceRoot;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.calcite.plan.RelOptCostImpl;
import org.apache.calcite.plan.hep.HepMatchOrder;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.rel.RelNode;

/** Runs the rules that attach segments, and then homes. */
public final class Segmenter {
  private Segmenter() {}

  /**
   * The plan with its schedule.
   *
   * @param disjointHomes whether independent segments start on different workers
   */
  public static SluiceRoot schedule(SluiceRoot root, int workers, boolean disjointHomes) {
    HepProgram program =
        HepProgram.builder()
            // Unlike the default, this order visits a spool once however many read it.
            .addMatchOrder(HepMatchOrder.TOP_DOWN)
            .addRuleInstance(SegmentRule.INSTANCE)
            .addRuleInstance(HomeRule.of(new Homes(workers, disjointHomes)))
            .build();
    // Nodes that look alike must not be merged: each is an operator.
    HepPlanner planner =
        new HepPlanner(program, null, /* noDag= */ true, null, RelOptCostImpl.FACTORY);
    planner.setRoot(register(root, planner, new IdentityHashMap<>()));
    return (SluiceRoot) planner.findBestExp();
  }

  /**
   * Adds a node to the planner after its inputs, once. Left to itself the planner walks a spool
   * again for each reader, which takes exponential time where spools read spools.
   */
  private static RelNode register(
      RelNode node, HepPlanner planner, Map<RelNode, RelNode> vertices) {
    RelNode vertex = vertices.get(node);
    if (vertex == null) {
      List<RelNode> inputs = new ArrayList<>();
      for (RelNode input : node.getInputs()) {
        inputs.add(register(input, planner, vertices));
      }
      planner.setRoot(inputs.isEmpty() ? node : node.copy(node.getTraitSet(), inputs));
      vertex = Objects.requireNonNull(planner.getRoot());
      vertices.put(node, vertex);
    }
    return vertex;
  }
}
