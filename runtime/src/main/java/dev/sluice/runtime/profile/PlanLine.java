package dev.sluice.runtime.profile;

import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.Segment;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One line of a plan drawn as a tree. */
record PlanLine(PlanNode node, int depth, @Nullable Segment ends, boolean repeated) {
  /** The lines from the root down. A node that is read again has a line, but no subtree. */
  static List<PlanLine> of(Profile profile) {
    List<PlanLine> lines = new ArrayList<>();
    add(profile, profile.plan().root(), 0, new HashSet<>(), lines);
    return lines;
  }

  private static void add(
      Profile profile, PlanNode node, int depth, Set<Integer> seen, List<PlanLine> lines) {
    boolean repeated = !seen.add(node.id());
    Segment ends =
        profile.plan().segments().stream()
            .filter(segment -> segment.sink().id() == node.id())
            .findAny()
            .orElse(null);
    lines.add(new PlanLine(node, depth, ends, repeated));
    if (!repeated) {
      List<PlanNode> below =
          new ArrayList<>(profile.origins().getOrDefault(node.id(), node.inputs()));
      if (node instanceof PlanNode.Recursion recursion) {
        below.add(recursion.step().root());
      }
      below.forEach(input -> add(profile, input, depth + 1, seen, lines));
    }
  }
}
