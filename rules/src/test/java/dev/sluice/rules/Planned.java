package dev.sluice.rules;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.runtime.plan.JoinKind;
import dev.sluice.runtime.plan.PlanNode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** A plan, with ways to ask about it. */
record Planned(PlannedQuery query) {
  <T extends PlanNode> List<T> all(Class<T> kind) {
    List<PlanNode> nodes = new ArrayList<>();
    query.plan().forEachNode(nodes::add);
    return nodes.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  <T extends PlanNode> T only(Class<T> kind) {
    assertThat(all(kind)).as(query.explain()).hasSize(1);
    return all(kind).get(0);
  }

  double rows() {
    return query.plan().note(query.plan().root()).rows();
  }

  /** The joins, probe side first, with the aggregations and sorts among them. */
  String outline() {
    return outline(query.plan().root());
  }

  /** Each runtime filter as the column tested, then the outline of the build. */
  List<String> runtimeFilters() {
    List<String> refs = new ArrayList<>();
    for (PlanNode.Scan scan : all(PlanNode.Scan.class)) {
      for (PlanNode.RuntimeFilterRef ref : scan.runtimeFilters()) {
        PlanNode build =
            all(PlanNode.Build.class).stream()
                .filter(node -> node.id() == ref.buildId())
                .findAny()
                .orElseThrow();
        refs.add(scan.table().fields().get(ref.column()).name() + " in " + outline(build));
      }
    }
    return refs;
  }

  static String outline(PlanNode node) {
    String inputs = node.inputs().stream().map(Planned::outline).collect(Collectors.joining(", "));
    if (node instanceof PlanNode.Scan scan) {
      return scan.table().name();
    } else if (node instanceof PlanNode.Join join) {
      return (join.kind() == JoinKind.INNER ? "" : join.kind()) + "(" + inputs + ")";
    } else if (node instanceof PlanNode.Aggregate || node instanceof PlanNode.Sort) {
      return node.getClass().getSimpleName() + "[" + inputs + "]";
    }
    return inputs;
  }
}
