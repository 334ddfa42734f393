package dev.sluice.runtime.profile;

import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.QueryPlan;
import dev.sluice.runtime.plan.Segment;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One line of a plan drawn as a tree. */
record PlanLine(PlanNode node, int depth, @Nullable Segment ends, boolean repeated) {
  /** The lines from the root down. A spool that is read again has a line, but no subtree. */
  static List<PlanLine> of(QueryPlan plan) {
    List<PlanLine> lines = new ArrayList<>();
    add(plan, plan.root(), 0, new HashSet<>(), lines);
    return lines;
  }

  private static void add(
      QueryPlan plan, PlanNode node, int depth, Set<Integer> seen, List<PlanLine> lines) {
    boolean repeated = !seen.add(node.id());
    Segment ends =
        plan.segments().stream().filter(s -> s.sink().id() == node.id()).findAny().orElse(null);
    lines.add(new PlanLine(node, depth, ends, repeated));
    if (!repeated) {
      node.inputs().forEach(input -> add(plan, input, depth + 1, seen, lines));
      if (node instanceof PlanNode.Recursion recursion) {
        add(recursion.step(), recursion.step().root(), depth + 1, seen, lines);
      }
    }
  }
}
