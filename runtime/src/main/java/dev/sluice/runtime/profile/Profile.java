package dev.sluice.runtime.profile;

import dev.sluice.runtime.plan.QueryPlan;
import java.util.List;
import java.util.Map;

/**
 * What one run of a plan did. Times are nanoseconds since it started.
 *
 * @param simulated whether the workers and the clock were a simulator's
 * @param nodes by node id; a node that never ran is missing
 */
public record Profile(
    QueryPlan plan,
    String scheduler,
    boolean simulated,
    long elapsedNanos,
    Map<Integer, Node> nodes,
    List<Timeline> workers,
    List<Opening> openings) {
  /**
   * The totals of one operator.
   *
   * @param queued whole batches that went to it through a queue
   * @param split pieces that were cut off its unfinished work
   */
  public record Node(
      long rows, long nanos, long peakBytes, long queued, long split, List<String> details) {}

  /** What one worker did. Neighbouring spans are merged when there are very many. */
  public record Timeline(long busyNanos, List<Span> spans) {}

  /** A stretch of time that mostly went to one node. */
  public record Span(int node, long start, long end) {}

  /** The sharing level of a segment rose, which opened this node's work to all workers. */
  public record Opening(int segment, int node, long time) {}
}
