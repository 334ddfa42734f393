package dev.sluice.runtime.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Cuts a tree that no planner has marked into segments, with every worker at home in all. */
public final class Segments {
  private final Home home;
  private final Map<Integer, PlanNode.Sink> sinks = new HashMap<>();
  private final Map<Integer, Integer> segmentOfSink = new HashMap<>();
  private final List<Segment> segments = new ArrayList<>();

  private Segments(int workers) {
    home = new Home(0, workers - 1);
  }

  public static List<Segment> of(PlanNode.Sink root, int workers) {
    Segments cut = new Segments(workers);
    cut.findSinks(root);
    cut.add(root);
    return cut.segments;
  }

  private void findSinks(PlanNode node) {
    if (!(node instanceof PlanNode.Sink sink) || sinks.put(sink.id(), sink) == null) {
      node.inputs().forEach(this::findSinks);
    }
  }

  private int add(PlanNode.Sink sink) {
    Integer known = segmentOfSink.get(sink.id());
    if (known != null) {
      return known;
    }
    Set<Integer> after = new LinkedHashSet<>();
    addThoseReadBy(sink, after);
    int id = segments.size();
    segments.add(new Segment(id, sink, List.copyOf(after), home));
    segmentOfSink.put(sink.id(), id);
    return id;
  }

  private void addThoseReadBy(PlanNode node, Set<Integer> after) {
    if (node instanceof PlanNode.Scan scan) {
      scan.runtimeFilters().stream()
          .map(ref -> sinks.get(ref.buildId()))
          .filter(Objects::nonNull)
          .forEach(build -> after.add(add(build)));
    }
    for (PlanNode input : node.inputs()) {
      if (input instanceof PlanNode.Sink sink) {
        after.add(add(sink));
      } else {
        addThoseReadBy(input, after);
      }
    }
  }
}
