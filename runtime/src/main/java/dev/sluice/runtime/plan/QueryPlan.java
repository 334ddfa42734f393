package dev.sluice.runtime.plan;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * A tree of operators, cut into segments. It is a tree but for {@link PlanNode.Spool}s, which
 * several nodes may read.
 *
 * @param segments one for each {@link PlanNode.Sink}; each comes after those it waits for, and the
 *     last is the root's
 * @param notes what the planner knew about the nodes, by id
 */
public record QueryPlan(List<Segment> segments, Map<Integer, Note> notes) {
  /**
   * How a node is shown, and what it was expected to do.
   *
   * @param cost its own work, in nanoseconds on one worker
   */
  public record Note(String label, double rows, double cost) {}

  public PlanNode.Sink root() {
    return segments.get(segments.size() - 1).sink();
  }

  /** Visits each node once, those of nested plans too. */
  public void forEachNode(Consumer<PlanNode> visitor) {
    segments.forEach(segment -> visitPipeline(segment.sink(), visitor));
  }

  private static void visitPipeline(PlanNode node, Consumer<PlanNode> visitor) {
    visitor.accept(node);
    if (node instanceof PlanNode.Recursion recursion) {
      recursion.step().forEachNode(visitor);
    }
    for (PlanNode input : node.inputs()) {
      if (!(input instanceof PlanNode.Sink)) {
        visitPipeline(input, visitor);
      }
    }
  }

  public Note note(PlanNode node) {
    return note(node.id());
  }

  public Note note(int nodeId) {
    Note note = notes.get(nodeId);
    return note != null ? note : new Note("Node " + nodeId, 1, 1);
  }
}
