package dev.sluice.cluster.plan;

import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.QueryPlan;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * The text of EXPLAIN on a cluster: each stage with its home, which is a set of nodes, and its
 * operators.
 */
public final class StagedPlanText {
  private final StagedPlan plan;
  private final StringBuilder text = new StringBuilder();

  private StagedPlanText(StagedPlan plan) {
    this.plan = plan;
  }

  public static String of(StagedPlan plan, int nodes, int coordinator) {
    StagedPlanText writer = new StagedPlanText(plan);
    for (Stage stage : plan.stages()) {
      writer.stage(stage, stage.everywhere() ? "nodes 0-" + (nodes - 1) : "node " + coordinator);
    }
    return writer.text.toString().stripTrailing();
  }

  private void stage(Stage stage, String home) {
    text.append("Stage %d  [home: %s]\n".formatted(stage.id(), home));
    operator(stage == plan.last() ? stage.root() : stage.root().input(), "", true);
  }

  private void operator(PlanNode node, String indent, boolean last) {
    QueryPlan.Note note = Objects.requireNonNull(plan.notes().get(node.id()));
    List<Integer> read =
        node instanceof PlanNode.Exchange exchange ? exchange.stagesRead() : List.of();
    String from = read.stream().map(id -> "stage " + id).collect(Collectors.joining(" and "));
    text.append(indent).append(last ? "└ " : "├ ").append(note.label());
    text.append(
        String.format(
            Locale.ROOT,
            "  [%,.0f rows%s]\n",
            note.rows(),
            read.isEmpty() ? "" : "; from " + from));
    List<PlanNode> inputs = read.isEmpty() ? node.inputs() : List.of();
    for (int i = 0; i < inputs.size(); i++) {
      operator(inputs.get(i), indent + (last ? "  " : "│ "), i == inputs.size() - 1);
    }
  }
}
