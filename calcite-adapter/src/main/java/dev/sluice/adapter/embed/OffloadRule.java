package dev.sluice.adapter.embed;

import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.volcano.RelSubset;
import org.apache.calcite.plan.volcano.VolcanoPlanner;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.rules.SubstitutionRule;

/**
 * Gives a host's Volcano planner the whole query anew, with regions in it.
 *
 * <p>Rules normally rewrite a node or two. This one acts once for each query, on its root, because
 * Sluice orders joins itself: it then prunes the joins that it took over, and so spares Volcano the
 * search through their permutations. As a substitution rule, it fires before that search begins.
 */
final class OffloadRule extends RelOptRule implements SubstitutionRule {
  private final Embedding embedding;
  private final Set<RelNode> rootsDone =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  @SuppressWarnings("deprecation") // Its successor needs an annotation processor, for no gain here.
  OffloadRule(Embedding embedding) {
    super(operandJ(RelNode.class, null, OffloadRule::isTrigger, any()), "SluiceRule");
    this.embedding = embedding;
  }

  @Override
  public void onMatch(RelOptRuleCall call) {
    if (call.getPlanner() instanceof VolcanoPlanner planner
        && planner.getRoot() instanceof RelSubset root
        && rootsDone.add(root.getOriginal())) {
      offload(planner, root);
    }
  }

  private void offload(VolcanoPlanner planner, RelSubset root) {
    OriginalPlan before = new OriginalPlan(planner, root);
    RegionCutter cutter = new RegionCutter(embedding);
    RelNode cut = cutter.cut(Preparation.apply(before.tree()));
    if (cutter.madeRegions()) {
      Set<RelNode> kept = new OriginalPlan(planner, planner.ensureRegistered(cut, null)).nodes();
      planner.ensureRegistered(cut, root);
      before.nodes().stream()
          .filter(node -> isTrigger(node) && !kept.contains(node))
          .forEach(planner::prune);
    }
  }

  private static boolean isTrigger(RelNode node) {
    return node instanceof Join || node instanceof Aggregate || node instanceof FolderScan;
  }
}
