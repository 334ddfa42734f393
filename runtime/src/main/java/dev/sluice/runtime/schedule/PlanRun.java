package dev.sluice.runtime.schedule;

import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.QueryPlan;
import dev.sluice.runtime.plan.Segment;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The segments of one plan: it starts each when those before it have ended, and frees each sink
 * when the last segment that reads it has.
 */
final class PlanRun {
  private final QueryRun query;
  private final QueryPlan plan;

  /** The run that this one is nested in, whose sinks it may read. */
  private final @Nullable PlanRun outer;

  private final List<SegmentRun> segments;
  private final Map<Integer, RunningOperator> sinks = new ConcurrentHashMap<>();

  // Guarded by this.
  private final int[] waitingFor;
  private final List<Set<Integer>> reads = new ArrayList<>();
  private final Map<Integer, Integer> readers = new HashMap<>();
  private int unfinished;

  private Runnable onEnd = () -> {};

  PlanRun(QueryRun query, QueryPlan plan, @Nullable PlanRun outer) {
    this.query = query;
    this.plan = plan;
    this.outer = outer;
    unfinished = plan.segments().size();
    waitingFor = new int[unfinished];
    segments = new ArrayList<>();
    for (Segment segment : plan.segments()) {
      waitingFor[segment.id()] = segment.after().size();
      Set<Integer> read = new HashSet<>();
      findSinks(segment.sink(), read);
      read.forEach(id -> readers.merge(id, 1, Integer::sum));
      reads.add(read);
      segments.add(new SegmentRun(query, this, segment));
    }
  }

  void start(Runnable onEnd) {
    this.onEnd = onEnd;
    for (Segment segment : plan.segments()) {
      if (segment.after().isEmpty()) {
        query.schedule(segments.get(segment.id()));
      }
    }
  }

  QueryPlan plan() {
    return plan;
  }

  void addSink(RunningOperator sink) {
    sinks.put(sink.node().id(), sink);
  }

  RunningOperator sink(int nodeId) {
    RunningOperator sink = sinks.get(nodeId);
    if (sink != null) {
      return sink;
    }
    if (outer == null) {
      throw new IllegalStateException("Node " + nodeId + " is read before its segment has run");
    }
    return outer.sink(nodeId);
  }

  /** Called by the worker that ended a segment. */
  synchronized void ended(Segment ended) {
    for (Segment segment : plan.segments()) {
      int times = Collections.frequency(segment.after(), ended.id());
      waitingFor[segment.id()] -= times;
      if (times > 0 && waitingFor[segment.id()] == 0) {
        query.schedule(segments.get(segment.id()));
      }
    }
    query.guarded(segments.get(ended.id())::close);
    for (int id : reads.get(ended.id())) {
      RunningOperator unread = readers.merge(id, -1, Integer::sum) == 0 ? sinks.remove(id) : null;
      if (unread != null) {
        query.guarded(unread::close);
      }
    }
    if (--unfinished == 0) {
      onEnd.run();
    }
  }

  /** Frees the sinks that are left, the root's among them. */
  void close() {
    sinks.values().forEach(sink -> query.guarded(sink::close));
    sinks.clear();
  }

  double progress() {
    double done = 0;
    double total = Double.MIN_VALUE;
    for (SegmentRun segment : segments) {
      done += segment.cost() * segment.progress();
      total += segment.cost();
    }
    return done / total;
  }

  /** Collects the sinks that are read by the pipeline below a node. */
  private static void findSinks(PlanNode node, Set<Integer> found) {
    if (node instanceof PlanNode.Scan scan) {
      scan.runtimeFilters().forEach(ref -> found.add(ref.buildId()));
    } else if (node instanceof PlanNode.Recursion recursion) {
      recursion.step().segments().forEach(segment -> findSinks(segment.sink(), found));
    }
    for (PlanNode input : node.inputs()) {
      if (input instanceof PlanNode.Sink) {
        found.add(input.id());
      } else {
        findSinks(input, found);
      }
    }
  }
}
