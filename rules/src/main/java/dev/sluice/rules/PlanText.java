package dev.sluice.rules;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.plan.Home;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.QueryPlan;
import dev.sluice.runtime.plan.Segment;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The text of EXPLAIN. Each line of the tree is an operator and the rows expected of it; a sink
 * also names the segment that it ends, that segment's home, and the segments it waits for.
 */
final class PlanText {
  private final QueryPlan plan;
  private final StringBuilder text;
  private final Map<Integer, Segment> segmentsBySink = new HashMap<>();
  private final Set<Integer> shown = new HashSet<>();

  private PlanText(QueryPlan plan, StringBuilder text) {
    this.plan = plan;
    this.text = text;
    plan.segments().forEach(segment -> segmentsBySink.put(segment.sink().id(), segment));
  }

  static String of(QueryPlan plan) {
    StringBuilder text = new StringBuilder();
    new PlanText(plan, text).append(plan.root(), "", "");
    return text.toString().stripTrailing();
  }

  private void append(PlanNode node, String lead, String indent) {
    CancelPoint.check();
    QueryPlan.Note note = plan.note(node);
    text.append(lead).append(note.label()).append("  [").append(rows(note.rows()));
    Segment segment = segmentsBySink.get(node.id());
    if (!shown.add(node.id()) && segment != null) {
      text.append("; segment ").append(segment.id()).append(", as above]\n");
      return;
    }
    text.append(segment == null ? "" : describe(segment)).append("]\n");
    List<PlanNode> inputs = node.inputs();
    for (int i = 0; i < inputs.size(); i++) {
      boolean last = i == inputs.size() - 1 && !(node instanceof PlanNode.Recursion);
      append(inputs.get(i), indent + (last ? "└ " : "├ "), indent + (last ? "  " : "│ "));
    }
    if (node instanceof PlanNode.Recursion recursion) {
      new PlanText(recursion.step(), text)
          .append(recursion.step().root(), indent + "└ ", indent + "  ");
    }
  }

  private static String describe(Segment segment) {
    Home home = segment.home();
    String after = segment.after().stream().map(String::valueOf).collect(Collectors.joining(", "));
    return "; segment "
        + segment.id()
        + (after.isEmpty() ? "" : " after " + after)
        + "; home "
        + (home.first() == home.last() ? home.first() : home.first() + "-" + home.last());
  }

  private static String rows(double rows) {
    long rounded = Math.round(rows);
    return rounded == 1
        ? "1 row"
        : String.format(Locale.ROOT, rows < 1e15 ? "%,.0f rows" : "%.1e rows", rows);
  }
}
