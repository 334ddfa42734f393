package dev.sluice.runtime.plan;

import java.util.List;
import java.util.Map;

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

  public Note note(PlanNode node) {
    Note note = notes.get(node.id());
    return note != null ? note : new Note(node.getClass().getSimpleName(), 1, 1);
  }
}
