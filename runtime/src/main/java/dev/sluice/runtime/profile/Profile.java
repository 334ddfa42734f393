package dev.sluice.runtime.profile;

import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.QueryPlan;
import dev.sluice.runtime.plan.Segment;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What one run of a plan did. Times are nanoseconds since it started.
 *
 * @param simulated whether the workers and the clock were a simulator's
 * @param nodes by node id; a node that never ran is missing
 * @param origins in a cluster, for each node that receives rows, the nodes that sent them
 */
public record Profile(
    QueryPlan plan,
    String scheduler,
    boolean simulated,
    long elapsedNanos,
    Map<Integer, Node> nodes,
    List<Timeline> workers,
    List<Opening> openings,
    Map<Integer, List<PlanNode>> origins) {
  /**
   * The totals of one operator.
   *
   * @param queued whole batches that went to it through a queue
   * @param split activations that were cut off its unfinished work
   */
  public record Node(
      long rows, long nanos, long peakBytes, long queued, long split, List<String> details) {}

  /** What one worker did. Neighbouring spans are merged when there are very many. */
  public record Timeline(String worker, long busyNanos, List<Span> spans) {}

  /** A stretch of time that mostly went to one node. */
  public record Span(int node, long start, long end) {}

  /** The sharing level of a segment rose, which opened this node's work to all workers. */
  public record Opening(int segment, int node, long time) {}

  /** The rows that a node put out; for a sink that nothing scans, those that it took in. */
  public long rows(PlanNode node) {
    if (node instanceof PlanNode.Build
        || node instanceof PlanNode.Result
        || node instanceof PlanNode.Send
        || node instanceof PlanNode.Spool
        || node instanceof PlanNode.Union) {
      return node.inputs().stream().mapToLong(this::rows).sum();
    }
    Node totals = nodes.get(node.id());
    return totals == null ? 0 : totals.rows();
  }

  /** The first time that each operator of a segment was opened. */
  public List<Opening> openings(Segment segment) {
    Set<Integer> seen = new HashSet<>();
    return openings.stream()
        .filter(opening -> opening.segment() == segment.id() && seen.add(opening.node()))
        .toList();
  }

  QueryPlan.Note note(int node) {
    return plan.note(node);
  }

  String label(int node) {
    return note(node).label();
  }
}
