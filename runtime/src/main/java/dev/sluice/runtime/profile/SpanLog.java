package dev.sluice.runtime.profile;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One worker's timeline, in bounded space. Steps are far too many to draw, so they are merged into
 * spans of a growing width. Each span takes the node that is furthest behind its true share of the
 * time, so that the colours of a timeline keep their proportions.
 */
final class SpanLog {
  private static final int MAX_SPANS = 1000;

  private List<Profile.Span> spans = new ArrayList<>();
  private final Map<Integer, Long> owed = new HashMap<>();
  private final Set<Integer> inSpan = new HashSet<>();
  private long width = 2_000;
  private long start;
  private long end;
  private long busyNanos;

  void add(int node, long from, long to) {
    busyNanos += to - from;
    append(node, from, to);
    while (spans.size() > MAX_SPANS) {
      flush();
      List<Profile.Span> narrow = spans;
      spans = new ArrayList<>();
      width *= 2;
      owed.clear();
      narrow.forEach(span -> append(span.node(), span.start(), span.end()));
    }
  }

  Profile.Timeline finish(String worker) {
    flush();
    return new Profile.Timeline(worker, busyNanos, List.copyOf(spans));
  }

  private void append(int node, long from, long to) {
    if (from - end > width / 4 || end - start >= width) {
      flush();
    }
    if (inSpan.isEmpty()) {
      start = from;
    }
    end = to;
    inSpan.add(node);
    owed.merge(node, to - from, Long::sum);
  }

  private void flush() {
    if (!inSpan.isEmpty()) {
      int node = Collections.max(inSpan, Comparator.comparing(id -> owed.getOrDefault(id, 0L)));
      owed.merge(node, start - end, Long::sum);
      spans.add(new Profile.Span(node, start, end));
      inSpan.clear();
    }
  }
}
