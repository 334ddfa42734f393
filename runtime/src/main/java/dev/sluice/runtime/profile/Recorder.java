package dev.sluice.runtime.profile;

import dev.sluice.runtime.plan.QueryPlan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Collects a {@link Profile}. Each worker writes to a log of its own, without locks. */
public final class Recorder {
  private static final class Counts {
    long rows;
    long nanos;
    long queued;
    long split;
  }

  private record Ending(long peakBytes, Supplier<List<String>> details) {}

  private static final class Log {
    final Map<Integer, Counts> counts = new HashMap<>();
    final List<Profile.Opening> openings = new ArrayList<>();
    final SpanLog spans = new SpanLog();

    Counts of(int node) {
      return counts.computeIfAbsent(node, id -> new Counts());
    }
  }

  private final long start;
  private final Log[] logs;
  private final Map<Integer, Ending> endings = new ConcurrentHashMap<>();

  /** Starts recording at a time on the workers' clock. */
  public Recorder(int workers, long start) {
    this.start = start;
    this.logs = new Log[workers];
    Arrays.setAll(logs, worker -> new Log());
  }

  public void worked(int worker, int node, long from, long to) {
    long begin = Math.max(from, start);
    logs[worker].of(node).nanos += to - begin;
    logs[worker].spans.add(node, begin - start, to - start);
  }

  public void produced(int worker, int node, int rows) {
    logs[worker].of(node).rows += rows;
  }

  public void shared(int worker, int node, boolean split) {
    Counts counts = logs[worker].of(node);
    counts.split += split ? 1 : 0;
    counts.queued += split ? 0 : 1;
  }

  public void opened(int worker, int segment, int node, long time) {
    logs[worker].openings.add(new Profile.Opening(segment, node, Math.max(0, time - start)));
  }

  /**
   * Any thread may call it. The details are asked for after the query, so as not to add to its
   * time.
   */
  public void closed(int node, long peakBytes, Supplier<List<String>> details) {
    endings.put(node, new Ending(peakBytes, details));
  }

  /** Called once the query has ended. */
  public Profile finish(QueryPlan plan, String scheduler, boolean simulated, long end) {
    Map<Integer, Profile.Node> nodes = new HashMap<>();
    endings.forEach((id, ending) -> nodes.put(id, total(id, ending)));
    return new Profile(
        plan,
        scheduler,
        simulated,
        end - start,
        nodes,
        IntStream.range(0, logs.length).mapToObj(w -> logs[w].spans.finish("worker " + w)).toList(),
        Arrays.stream(logs)
            .flatMap(log -> log.openings.stream())
            .sorted(Comparator.comparingLong(Profile.Opening::time))
            .toList(),
        Map.of());
  }

  private Profile.Node total(int node, Ending ending) {
    Counts sum = new Counts();
    for (Log log : logs) {
      Counts counts = log.counts.getOrDefault(node, new Counts());
      sum.rows += counts.rows;
      sum.nanos += counts.nanos;
      sum.queued += counts.queued;
      sum.split += counts.split;
    }
    return new Profile.Node(
        sum.rows, sum.nanos, ending.peakBytes(), sum.queued, sum.split, ending.details().get());
  }
}
